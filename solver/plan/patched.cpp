#include "plan/patched.h"

#include <algorithm>

namespace otlab {

namespace {

void scale(PlanRow& row, double x, const Vector& y)
{
    std::size_t kept = 0;
    for (std::size_t k = 0; k < row.targets.size(); ++k) {
        row.masses[kept] = x * row.masses[k] * y[row.targets[k]];
        row.targets[kept] = row.targets[k];
        kept += row.masses[kept] > 1e-300 ? 1 : 0;
    }
    row.targets.resize(kept);
    row.masses.resize(kept);
}

} // namespace

PatchedCoupling::PatchedCoupling(CouplingPtr unrounded, Vector rowFactors, Vector colFactors,
                                 SparseCoupling added)
    : base(std::move(unrounded)), x(std::move(rowFactors)), y(std::move(colFactors)), patch(std::move(added))
{
}

Totals PatchedCoupling::totals(const Vector& moreX, const Vector& moreY) const
{
    return base->totals(moreX * x, moreY * y) += patch.totals(moreX, moreY);
}

void PatchedCoupling::row(Index i, PlanRow& out) const
{
    thread_local PlanRow extra;
    base->row(i, out);
    scale(out, x[i], y);
    patch.row(i, extra);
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

double PatchedCoupling::squaresAdded() const
{
    double sum = 0;
    for (const auto& [i, j, mass] : patch.flows())
        sum += mass * (mass + 2 * x[i] * base->at(i, j) * y[j]);
    return sum;
}

} // namespace otlab
