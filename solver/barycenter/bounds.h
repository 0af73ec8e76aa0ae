#pragma once

#include "barycenter/part.h"

namespace otlab {

/// Plans from one barycenter to every measure.
struct BarycenterPlans {
    Vector masses;
    std::vector<CouplingPtr> plans;
    double objective = HUGE_VAL; ///< infinite if the iterate is not finite, or has lost its digits
    double marginalError = 0;    ///< before rounding
    double work = 0;
    bool feasible = true; ///< every plan has passed the check of its sums
};

/// Rounds each part's plan, or else each of the `exact` ones, so that it starts from these masses.
BarycenterPlans roundedPlans(const BarycenterParts& parts, const Vector& masses,
                             const std::vector<CouplingPtr>& exact);

struct BarycenterBound {
    double value = -HUGE_VAL;
    std::vector<Vector> f;
    double work = 0;
};

/// The lower bound from the parts' potentials, once those have been improved. `objective` is that of some
/// plans.
BarycenterBound lowerBound(const BarycenterParts& parts, double objective);

} // namespace otlab
