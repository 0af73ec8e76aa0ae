#include "plan/gibbs.h"

#include "costs/log_sums.h"
#include "kernels/exponentials.h"

namespace otlab {

Gibbs Gibbs::product(const Vector& a, const Vector& b, CostPtr energy)
{
    return {std::move(energy), logOf(a), logOf(b), 0};
}

Gibbs Gibbs::ones(const CostPtr& energy)
{
    return product(Vector::Ones(energy->rows()), Vector::Ones(energy->cols()), energy);
}

Eigen::Map<Vector> Gibbs::logRow(Index i, Vector& scratch) const
{
    scratch.resize(kernels::padded(psi.size()));
    Eigen::Map<Vector> row(scratch.data(), psi.size());
    row = phi[i] + psi - s * energy->row(i, scratch);
    return row;
}

GibbsCoupling::GibbsCoupling(Gibbs gibbs, CostPtr cost)
    : TiledCoupling(std::move(cost)), gibbs_(std::move(gibbs)), search_(*gibbs_.energy, gibbs_.psi / gibbs_.s)
{
}

Totals GibbsCoupling::totals(const Vector& x, const Vector& y) const
{
    const auto work = separableWork(*gibbs_.energy);
    if (!work)
        return TiledCoupling::totals(x, y);
    // The squares are left out: quadratic problems never have the bare cost as their energy.
    const Vector phi = gibbs_.phi + logOf(x);
    const Vector psi = gibbs_.psi + logOf(y);
    return {.rows = expOf(phi + logRowSums(cost(), psi, gibbs_.s)),
            .cols = expOf(psi + logRowSums(cost().transposed(), phi, gibbs_.s)),
            .cost = separableCost(cost(), phi, psi, gibbs_.s),
            .work = 4 * *work};
}

double GibbsCoupling::at(Index i, Index j) const
{
    return std::exp(gibbs_.phi[i] + gibbs_.psi[j] - gibbs_.s * gibbs_.energy->at(i, j));
}

double GibbsCoupling::memory() const
{
    const double ownEnergy = formula() ? 0 : cost().entries();
    return (ownEnergy + double(cost().rows() + 2 * cost().cols())) * sizeof(double);
}

void GibbsCoupling::tilesWithin(Index i, bool everything, kernels::TileRow& out) const
{
    const double s = gibbs_.s;
    const double window = everything ? 1e300 : negligibleLog;
    const double least = search_.row(i, {.window = window / s}, out);
    double* values = out.values.data();
    kernels::expOf(values, out.count * kernels::tileSize, -s, gibbs_.phi[i], -s * least - window, values);
}

} // namespace otlab
