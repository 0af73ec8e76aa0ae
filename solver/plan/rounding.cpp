#include "plan/rounding.h"

#include "plan/marginals.h"
#include "plan/patched.h"

#include <algorithm>

namespace otlab {

namespace {

/// The north-west corner rule. Points are in spatial order, so the flows tend to be short.
std::vector<Flow> cornerFlows(Vector supply, Vector demand, const Vector& a, const Vector& b)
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
    // The two totals differ by rounding, which may be all that a light point has. The heaviest can spare it.
    const Index heaviestSource = std::ranges::max_element(a) - a.begin();
    const Index heaviestTarget = std::ranges::max_element(b) - b.begin();
    for (Index i = 0; i < a.size(); ++i) {
        if (supply[i] > massTolerance / 2 * a[i])
            flows.push_back({i, heaviestTarget, supply[i]});
    }
    for (Index j = 0; j < b.size(); ++j) {
        if (demand[j] > massTolerance / 2 * b[j])
            flows.push_back({heaviestSource, j, demand[j]});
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
    if ((shrunk.cols - b).max(0).sum() > 1e-15 || (shrunk.cols - b > toleranceOf(b) / 2).any()) {
        y = (b / shrunk.cols).min(1);
        shrunk = plan.totals(x, y);
        shrunk.work *= 2;
    }
    rowsLack = (a - shrunk.rows).max(0);
    colsLack = (b - shrunk.cols).max(0);
}

RoundedPlan rounded(const CouplingPtr& plan, const Totals& totals, const Vector& a, const Vector& b,
                    const CostPtr& cost, bool nearlyFeasible, bool withSquares)
{
    const auto checked = [&](CouplingPtr result, const Totals& sums) {
        const bool feasible = matches(sums.rows, a) && matches(sums.cols, b);
        return RoundedPlan{std::move(result), sums.cost, sums.squares, sums.work, feasible};
    };
    const auto totalsOf = [&](const Coupling& sparse) {
        return sparse.totals(Vector::Ones(a.size()), Vector::Ones(b.size()));
    };
    if (nearlyFeasible) {
        if (matches(totals.rows, a) && matches(totals.cols, b))
            return {plan, totals.cost, totals.squares, 0, true};
        const CouplingPtr matched = withLightPointsMatched(*plan, a, b, cost);
        return checked(matched, totalsOf(*matched));
    }
    Shrinkage shrinkage(*plan, totals, a, b);
    const auto result = std::make_shared<PatchedCoupling>(
        plan, std::move(shrinkage.x), std::move(shrinkage.y),
        SparseCoupling(
            cornerFlows(beyondNoise(shrinkage.rowsLack, a), beyondNoise(shrinkage.colsLack, b), a, b), cost));
    Totals patch = totalsOf(result->patch);
    patch.squares = withSquares ? result->squaresAdded() : 0;
    patch.work = 0;
    return checked(result, shrinkage.shrunk += patch);
}

} // namespace otlab
