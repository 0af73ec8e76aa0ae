#pragma once

#include "barycenter/bounds.h"

namespace otlab {

/// The optimum on a line under a convex cost, where all the measures are matched in order and each match
/// meets at its cheapest position. It sets each part's potentials, which prove that.
BarycenterPlans solveOnLine(BarycenterParts& parts);

} // namespace otlab
