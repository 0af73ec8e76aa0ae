#pragma once

#include "costs/cost.h"

namespace otlab {

/// The largest ground cost between any source and any target. Past the deadline, it is the largest that
/// was found by then.
/// `whole` is the cost between all the points, if that is at hand, which saves copying them.
double largestCost(const CostSource& costs, const Cost* whole);

} // namespace otlab
