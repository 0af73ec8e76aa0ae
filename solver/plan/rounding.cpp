#include "plan/rounding.h"

#include "kernels/parallel.h"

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

/// diag(x) X diag(y) + patch
class PatchedCoupling final : public Coupling {
public:
    PatchedCoupling(CouplingPtr base, Vector x, Vector y, SparseCoupling patch)
        : base_(std::move(base)), x_(std::move(x)), y_(std::move(y)), patch_(std::move(patch))
    {
    }

    /// Its squares lack the cross term; squares() has them all.
    [[nodiscard]] Totals totals(const Vector& x, const Vector& y) const override
    {
        return base_->totals(x * x_, y * y_) += patch_.totals(x, y);
    }

    void row(Index i, PlanRow& out) const override
    {
        thread_local PlanRow extra;
        scaledRow(i, out);
        patch_.row(i, extra);
        for (std::size_t k = 0; k < extra.targets.size(); ++k) {
            const auto at = std::ranges::lower_bound(out.targets, extra.targets[k]);
            const auto mass = out.masses.begin() + (at - out.targets.begin());
            if (at != out.targets.end() && *at == extra.targets[k]) {
                *mass += extra.masses[k];
            } else {
                out.masses.insert(mass, extra.masses[k]);
                out.targets.insert(at, extra.targets[k]);
            }
        }
    }

    [[nodiscard]] double memory() const override { return base_->memory() + patch_.memory(); }

    [[nodiscard]] double squares(double work) const
    {
        return kernels::sumParts(x_.size(), work, [&](kernels::Part part) {
            PlanRow entries;
            double sum = 0;
            for (Index i = part.begin; i < part.end; ++i) {
                row(i, entries);
                sum += Eigen::Map<Vector>(entries.masses.data(), std::ssize(entries.masses)).square().sum();
            }
            return sum;
        });
    }

private:
    void scaledRow(Index i, PlanRow& out) const
    {
        base_->row(i, out);
        std::size_t kept = 0;
        for (std::size_t k = 0; k < out.targets.size(); ++k) {
            out.masses[kept] = x_[i] * out.masses[k] * y_[out.targets[k]];
            out.targets[kept] = out.targets[k];
            kept += out.masses[kept] > 1e-300 ? 1 : 0;
        }
        out.targets.resize(kept);
        out.masses.resize(kept);
    }

    CouplingPtr base_;
    Vector x_;
    Vector y_;
    SparseCoupling patch_;
};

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
    return {result, shrinkage.shrunk.cost + patchCost, withSquares ? result->squares(totals.work) : 0,
            shrinkage.shrunk.work + (withSquares ? 2 * totals.work : 0)};
}

} // namespace otlab
