#pragma once

#include "costs/cost.h"

namespace otlab {

struct Arc {
    std::int32_t source;
    std::int32_t target;
    double cost;
};

/// For each row, about `count` pairs of least reduced cost C_ij - f_i - g_j, among those where it
/// is below `below`. They come row by row.
std::vector<Arc> cheapestInRows(const Cost& cost, const Vector& f, const Vector& g, Index count,
                                double below);

/// The same for each row and, unless the rows yield few, for each column.
std::vector<Arc> cheapestArcs(const Cost& cost, const Vector& f, const Vector& g, Index count, double below);

} // namespace otlab
