#pragma once

#include "costs/cost.h"

namespace otlab {

/// The largest ground cost between any source and any target. Past the deadline, it is the largest that
/// was found by then.
double largestCost(const CostSource& costs);

} // namespace otlab
