#pragma once

#include "barycenter/part.h"

namespace otlab {

/// Feasible plans from one barycenter to every measure.
struct BarycenterPlans {
    Vector masses;
    std::vector<CouplingPtr> plans;
    double objective = HUGE_VAL; ///< infinite if the iterate is not finite, or has lost its digits
    double marginalError = 0;    ///< before rounding
    double work = 0;
};

/// Rounds each part's plan so that it starts from these masses.
BarycenterPlans roundedPlans(const BarycenterParts& parts, const Vector& masses);

struct BarycenterBound {
    double value = -HUGE_VAL;
    std::vector<Vector> f;
    double work = 0;
};

/// The lower bound from the parts' potentials, once those have been improved.
BarycenterBound lowerBound(const BarycenterParts& parts);

} // namespace otlab
