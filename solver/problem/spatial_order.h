#pragma once

#include "otlab/problem.h"

namespace otlab {

/// Reorders `points`, which are indices into the measure, as the leaves of a k-d tree. Every
/// aligned run of 2^k points is then one cell of the tree, which is what makes tiles compact, boxes
/// small, and coarsening a matter of merging neighbors. On a line this is sorting.
void sortSpatially(const Measure& measure, std::vector<Index>& points);

} // namespace otlab
