#pragma once

#include "otlab/problem.h"

namespace otlab {

/// Puts measures of up to three dimensions on one lattice, and returns whether it did. With `bins`, each
/// axis has so many equal bins, and a mass goes to the one that it lies in. With 0, measures that share
/// their positions stay; otherwise the lattice is as fine as the finest measure, and a mass is split
/// between its neighbors, which keeps the mean.
bool putOnSharedBins(std::vector<Measure>& measures, Index bins);

} // namespace otlab
