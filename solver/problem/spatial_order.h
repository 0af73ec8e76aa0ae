#pragma once

#include "problem/arrays.h"

namespace otlab {

/// Reorders `points`, which are rows of the table, as the leaves of a k-d tree. Every
/// aligned run of 2^k points is then one cell of the tree, which is what makes tiles compact, boxes
/// small, and coarsening a matter of merging neighbors. On a line this is sorting.
void sortSpatially(const Table& coordinates, std::vector<Index>& points);

/// Coordinates for the sources or the targets of a matrix, such that those with like costs are near. Empty if
/// the matrix is too small to gain from an order, or forbids some of the pairs that are looked at.
Table sketchOf(const CostMatrix& costs, bool ofSources);

} // namespace otlab
