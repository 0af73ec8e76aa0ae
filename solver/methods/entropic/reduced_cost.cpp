#include "methods/entropic/reduced_cost.h"

namespace otlab {

void ReducedCost::keepDigits(Gibbs& plan, Scaler& scaler)
{
    constexpr double mostEntries = 2048 * 2048;
    const Cost& energy = *plan.energy;
    const double size = plan.phi.abs().maxCoeff() + plan.psi.abs().maxCoeff();
    if (!(size > 40 && scaler.movement() < 1e-14 * size) || plan.s < 1.05 * reducedAt_ ||
        energy.entries() > mostEntries)
        return;
    const Vector f = plan.phi / plan.s;
    const Vector g = plan.psi / plan.s;
    auto reduced = std::make_shared<Matrix>(energy.rows(), energy.cols());
    Vector scratch;
    for (Index i = 0; i < energy.rows(); ++i)
        reduced->row(i) = (energy.row(i, scratch).cast<long double>() - static_cast<long double>(f[i]) -
                           g.cast<long double>())
                              .cast<double>();
    const auto rest = [s = plan.s](double whole, double taken) { return std::fma(-s, taken, whole); };
    plan = {std::make_shared<Cost>(std::move(reduced)), plan.phi.binaryExpr(f, rest),
            plan.psi.binaryExpr(g, rest), plan.s};
    scaler.reduceCost(f, g);
    reducedAt_ = plan.s;
}

} // namespace otlab
