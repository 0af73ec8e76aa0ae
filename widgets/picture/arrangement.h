#pragma once

#include "otlab/problem.h"

#include <span>

namespace otlab {

/// How to show n things, given the distances between them.
struct Arrangement {
    /// The n x n distances, row by row. Those that are NaN are estimated from the others.
    Arrangement(std::span<const double> distances, Index n);

    std::vector<Index> order; ///< by average-linkage clustering, so that things alike are neighbors
    std::vector<double> x;    ///< by classical scaling: a plane in which the distances are nearly kept
    std::vector<double> y;
};

} // namespace otlab
