#pragma once

#include "plan/bounds.h"
#include "plan/coupling.h"

namespace otlab {

/// Where a method stands.
struct Iterate {
    CouplingPtr plan;
    Vector f;
    Vector g;
    bool feasible = false; ///< it needs no rounding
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
};

class Certifier {
public:
    Certifier(const Instance& instance, bool withKkt) : instance_(instance), withKkt_(withKkt) {}

    [[nodiscard]] Certificate certify(const Iterate& iterate) const;

    /// One that needs no method, and next to no time, for a run that ends before its first
    /// certificate. It rounds `plan`, if there is one.
    [[nodiscard]] Certificate trivial(CouplingPtr plan = nullptr) const;

private:
    [[nodiscard]] double kktResidual(const Iterate& iterate, const Totals& totals,
                                     const Bound& feasible) const;

    const Instance& instance_;
    bool withKkt_;
    mutable double costNorm_ = -1; ///< found on first use
};

/// (objective - bound) / max(|objective|, floor). The floor is a millionth of a small cost times
/// the mass: it lets an optimum of 0 converge, and one huge entry cannot raise it.
double relativeGap(double objective, double bound, const Instance& instance);

} // namespace otlab
