#pragma once

#include "exact/basis.h"

namespace otlab {

/// A balanced problem at one level of detail.
struct Level {
    CostPtr cost;
    Units supply;
    Units demand;
};

/// Whether a coarser problem would be a good guess at this one. Points are merged at their center, which
/// needs a formula. A matrix is averaged, which needs finite costs up to `ceiling`, and neighbors that are
/// alike.
bool isWorthCoarsening(const Cost& cost, double ceiling);

/// Merges pairs of neighbors, on each side that is not already much the smaller.
Level coarsened(const Level& fine);

/// Shares each flow out among the points that were merged, in the cheapest way for one side and
/// then for the other. A forest stays a forest.
std::vector<UnitFlow> refined(std::vector<UnitFlow> flows, const Level& coarse, const Level& fine);

/// The potentials of a level that is finer by any number of steps, from those of a coarse one.
std::pair<Vector, Vector> refined(const Vector& f, const Vector& g, const Level& coarse, const Level& fine);

} // namespace otlab
