#pragma once

#include "exact/basis.h"

namespace otlab {

/// A balanced problem at one level of detail.
struct Level {
    CostPtr cost;
    Units supply;
    Units demand;
};

/// Merges pairs of neighbors, on each side that is not already much the smaller.
Level coarsened(const Level& fine);

/// Shares each flow out among the points that were merged, in the cheapest way for one side and
/// then for the other. A forest stays a forest.
std::vector<UnitFlow> refined(std::vector<UnitFlow> flows, const Level& coarse, const Level& fine);

} // namespace otlab
