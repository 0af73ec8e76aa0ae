#pragma once

#include "plan/coupling.h"

namespace otlab {

/// The rounding of Altschuler, Weed and Rigollet: diag(x) X diag(y) exceeds no marginal, and what
/// its rows and columns then lack can be placed in any way.
struct Shrinkage {
    /// `totals` are those of the plan as it is.
    Shrinkage(const Coupling& plan, const Totals& totals, const Vector& a, const Vector& b);

    Vector x;
    Vector y;
    Totals shrunk;
    Vector rowsLack;
    Vector colsLack;
};

struct RoundedPlan {
    CouplingPtr plan;
    double cost = 0;
    double squares = 0;
    double work = 0;
    bool feasible = false; ///< each point's sum matches its mass
};

/// Places what is lacking on at most m + n entries, so that a sparse plan stays sparse. One that is
/// `nearlyFeasible`, as an exact solver's is, changes only for its light points.
/// The squares are only right `withSquares`.
RoundedPlan rounded(const CouplingPtr& plan, const Totals& totals, const Vector& a, const Vector& b,
                    const CostPtr& cost, bool nearlyFeasible, bool withSquares);

} // namespace otlab
