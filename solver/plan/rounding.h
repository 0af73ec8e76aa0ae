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

struct FeasiblePlan {
    CouplingPtr plan;
    double cost = 0;
    double squares = 0;
    double work = 0;
};

/// Places what is lacking on at most m + n entries, so that a sparse plan stays sparse.
/// The squares are only counted `withSquares`.
FeasiblePlan rounded(const CouplingPtr& plan, const Totals& totals, const Vector& a, const Vector& b,
                     const CostPtr& cost, bool withSquares);

} // namespace otlab
