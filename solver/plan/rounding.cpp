#include "plan/rounding.h"

#include "plan/patched.h"

#include <algorithm>

namespace otlab {

namespace {

/// The north-west corner rule. Points are in spatial order, so the flows tend to be short.
std::vector<Flow> cornerFlows(Vector supply, Vector demand)
{
    std::vector<Flow> flows;
    for (Index i = 0, j = 0; i < supply.size() && j < demand.size();) {
        const double mass = std::min(supply[i], demand[j]);
        if (mass > 0)
            flows.push_back({i, j, mass});
        supply[i] -= mass;
        demand[j] -= mass;
        if (supply[i] > 0)
            ++j;
        else
            ++i;
    }
    return flows;
}

/// A lack that is only the noise of a sum is left alone: placing it could cost more than it mends.
Vector beyondNoise(const Vector& lack, const Vector& wanted)
{
    return (lack > 1e-15 * wanted).select(lack, 0);
}

} // namespace

Shrinkage::Shrinkage(const Coupling& plan, const Totals& totals, const Vector& a, const Vector& b)
    : x((a / totals.rows).min(1)), y(Vector::Ones(b.size())), shrunk(plan.totals(x, y))
{
    // After a column update no column is in excess, but for rounding, which saves a pass.
    if ((shrunk.cols - b).max(0).sum() > 1e-15) {
        y = (b / shrunk.cols).min(1);
        shrunk = plan.totals(x, y);
        shrunk.work *= 2;
    }
    rowsLack = (a - shrunk.rows).max(0);
    colsLack = (b - shrunk.cols).max(0);
}

FeasiblePlan rounded(const CouplingPtr& plan, const Totals& totals, const Vector& a, const Vector& b,
                     const CostPtr& cost, bool withSquares)
{
    Shrinkage shrinkage(*plan, totals, a, b);
    SparseCoupling patch(cornerFlows(beyondNoise(shrinkage.rowsLack, a), beyondNoise(shrinkage.colsLack, b)),
                         cost);
    const double patchCost = patch.totals(Vector::Ones(a.size()), Vector::Ones(b.size())).cost;
    const auto result = std::make_shared<PatchedCoupling>(plan, std::move(shrinkage.x),
                                                          std::move(shrinkage.y), std::move(patch));
    return {result, shrinkage.shrunk.cost + patchCost,
            withSquares ? shrinkage.shrunk.squares + result->squaresAdded() : 0, shrinkage.shrunk.work};
}

} // namespace otlab
