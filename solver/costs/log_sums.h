#pragma once

#include "costs/cost.h"

namespace otlab {

/// Entries this far below the largest of their row, in logarithms, count as zero: 6e-19 of it.
inline constexpr double negligibleLog = 42;

/// log sum_j exp(psi_j - s C_ij) for each row, whatever the range of the terms.
Vector logRowSums(const Cost& cost, const Vector& psi, double s);

/// Roughly the cycles that logRowSums takes axis by axis, or nothing unless the cost is on grids
/// where that is the quicker way.
std::optional<double> separableWork(const Cost& cost);

/// sum_ij C_ij exp(phi_i + psi_j - s C_ij), axis by axis. The cost must be separable.
double separableCost(const Cost& cost, const Vector& phi, const Vector& psi, double s);

} // namespace otlab
