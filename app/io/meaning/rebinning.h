#pragma once

#include "otlab/problem.h"

namespace otlab::io {

/// The grid with `side` cells along its longer side. Each new cell gets the mass that it covers.
Measure resizedGrid(const Measure& grid, Index side);

/// The grid with each square of `factor` × `factor` pixels as one cell. Its positions are still in pixels.
Measure shrunkGrid(const Measure& grid, Index factor);

/// Samples on a line as a histogram of equal bins, at the bins' centers.
Measure binned(const Measure& samples, Index bins);

} // namespace otlab::io
