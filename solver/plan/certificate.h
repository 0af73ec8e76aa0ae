#pragma once

#include "plan/kkt.h"

namespace otlab {

/// Where a method stands.
struct Iterate {
    CouplingPtr plan;
    Vector f;
    Vector g;
    bool feasible = false; ///< it is sparse, and its sums are right to rounding error of the total
    Vector otherF;         ///< more potentials to try for the bound, or none
};

/// A feasible plan above the optimum and potentials below it.
struct Certificate {
    CouplingPtr plan;
    double objective = HUGE_VAL; ///< infinite if the iterate is not finite
    Bound bound;
    std::optional<double> marginalError;
    std::optional<double> kkt;
    double work = 0;
    double transportCost = 0;
    double moved = 1;
    bool feasible = false; ///< the plan was checked against each constraint, at that constraint's own scale
};

class Certifier {
public:
    Certifier(const Instance& instance, bool withKkt) : instance_(instance), withKkt_(withKkt), kkt_(instance)
    {
    }

    [[nodiscard]] Certificate certify(const Iterate& iterate) const;

    /// One that needs no method, and next to no time, for a run that ends before its first
    /// certificate. It rounds `plan`, if there is one.
    [[nodiscard]] Certificate trivial(CouplingPtr plan = nullptr) const;

    [[nodiscard]] bool passesKkt(const Iterate& iterate, double limit)
    {
        return kkt_.isWithin(limit, iterate);
    }

private:
    const Instance& instance_;
    bool withKkt_;
    KktResidual kkt_;
};

/// (objective - bound) / max(|objective|, floor). The floor is a millionth of a small cost times
/// the mass: it lets an optimum of 0 converge, and one huge entry cannot raise it.
/// It is negative if the bound is above the objective.
double relativeGap(double objective, double bound, const Instance& instance);

} // namespace otlab
