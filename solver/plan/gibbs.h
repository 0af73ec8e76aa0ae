#pragma once

#include "costs/slack_search.h"
#include "plan/coupling.h"

namespace otlab {

/// X_ij = exp(phi_i + psi_j - s E_ij): two vectors and a number, none of which can underflow. For
/// most methods E is the problem's cost; those that mix plans keep a matrix of their own there.
struct Gibbs {
    /// a b'
    static Gibbs product(const Vector& a, const Vector& b, CostPtr energy);
    static Gibbs ones(const CostPtr& energy);

    /// X * exp(-E / gamma), which shifts mass toward cheap pairs.
    [[nodiscard]] Gibbs tilted(double gamma) const { return {energy, phi, psi, s + 1 / gamma}; }

    /// Row i of log X, written to `scratch`.
    [[nodiscard]] Eigen::Map<Vector> logRow(Index i, Vector& scratch) const;

    CostPtr energy;
    Vector phi;
    Vector psi;
    double s = 0;
};

/// Entries below exp(-negligibleLog) of the largest in their row are exactly zero.
class GibbsCoupling final : public TiledCoupling {
public:
    GibbsCoupling(Gibbs gibbs, CostPtr cost);

    [[nodiscard]] Totals totals(const Vector& x, const Vector& y) const override;
    void tiles(Index i, kernels::TileRow& out) const override { tilesWithin(i, false, out); }
    [[nodiscard]] double at(Index i, Index j) const override;
    [[nodiscard]] double memory() const override;

    /// Null if it has an energy of its own in place of the cost.
    [[nodiscard]] const Gibbs* formula() const { return gibbs_.energy.get() == &cost() ? &gibbs_ : nullptr; }

    /// With `everything`, no entry is left out.
    void tilesWithin(Index i, bool everything, kernels::TileRow& out) const;

private:
    Gibbs gibbs_;
    SlackSearch search_;
};

} // namespace otlab
