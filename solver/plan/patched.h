#pragma once

#include "plan/coupling.h"

namespace otlab {

/// diag(x) X diag(y) + patch, which is what rounding makes of a plan.
struct PatchedCoupling final : Coupling {
    PatchedCoupling(CouplingPtr unrounded, Vector rowFactors, Vector colFactors, SparseCoupling added);

    /// Its squares lack the cross term; squares() has them all.
    [[nodiscard]] Totals totals(const Vector& moreX, const Vector& moreY) const override;
    void row(Index i, PlanRow& out) const override;
    [[nodiscard]] double memory() const override { return base->memory() + patch.memory(); }

    /// What the patch adds to the sum of the squared entries.
    [[nodiscard]] double squaresAdded() const;

    CouplingPtr base;
    Vector x;
    Vector y;
    SparseCoupling patch;
};

} // namespace otlab
