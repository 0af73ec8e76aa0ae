#pragma once

#include "plan/gibbs.h"
#include "problem/instance.h"

namespace otlab {

/// One measure's share of a barycenter problem, and where its plan stands. The rows are all of the
/// barycenter's positions, in the same order for every part, and the columns the measure's points.
struct BarycenterPart {
    Instance instance;
    double weight = 0;
    Gibbs plan;
    Vector f; ///< the weighted sum of these over the parts is 0
};

using BarycenterParts = std::vector<BarycenterPart>;

} // namespace otlab
