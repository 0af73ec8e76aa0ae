#pragma once

#include "kernels/mixing.h"
#include "methods/entropic/active_set.h"
#include "methods/method.h"
#include "plan/gibbs.h"

namespace otlab {

/// A plan whose rows a scaling pass has just summed. It is read from the exponentials that the pass kept,
/// if it kept any, and so is valid until the next pass.
class SummedPlan {
public:
    /// exp(psi_j - s E_ij - shift_i), on the tiles of a set.
    struct Kept {
        const ActiveSet& active;
        const kernels::Buffer& values;
        const Vector& shifts;
        const Vector& psi;
    };

    SummedPlan(const Gibbs& summed, const Vector& logRowSums, const std::optional<Kept>& kept);

    /// Roughly how many entries a pass over all rows reads.
    [[nodiscard]] double entries() const;
    /// The tiles of row i that have an entry above `least`, and perhaps others.
    void row(Index i, double least, kernels::TileRow& out) const;
    /// Empty unless the pass kept every entry of the row.
    [[nodiscard]] kernels::KnownRow wholeRow(Index i) const;
    /// X'x. Rows whose x is 0 cost nothing.
    [[nodiscard]] Vector colSums(const Vector& x, Meter& meter) const;

    const Gibbs& plan;
    Vector rowSums;

private:
    const ActiveSet* active_ = nullptr;
    const double* values_ = nullptr;
    Vector rowFactors_;
    kernels::Buffer colFactors_;
    std::unique_ptr<GibbsCoupling> formula_;
};

} // namespace otlab
