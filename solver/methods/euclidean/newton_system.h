#pragma once

#include "methods/method.h"

namespace otlab {

/// Solves (H + shift I) d = rhs to a relative `tolerance`, where H is the signless Laplacian of the
/// support. Unknowns are the `rows` sources, and then the targets.
Vector solveNewtonSystem(const std::vector<Flow>& support, Index rows, double shift, const Vector& rhs,
                         double tolerance, Meter& meter);

} // namespace otlab
