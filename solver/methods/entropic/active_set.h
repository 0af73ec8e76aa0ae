#pragma once

#include "costs/cost.h"
#include "kernels/parallel.h"

namespace otlab {

/// The tiles of exp(phi_i + psi_j - s E_ij) that matter, with a proof that the others do not.
///
/// It is built from a feasible pair (f, g), and leaves out only entries with
/// s (E_ij - f_i - g_j) > depth - lightness_j. That stays true as s grows, so whether the sums of a
/// later iterate can do without them is a test of m + n numbers.
class ActiveSet {
public:
    /// Nothing, if it would hold more than `mostEntries`. Columns that are light by `logMasses`
    /// keep more of their entries.
    static std::optional<ActiveSet> around(const Cost& energy, const Vector& psi, double s,
                                           const Vector& logMasses, double mostEntries);

    /// Every tile, which serves any energy of this shape.
    static ActiveSet whole(const Cost& energy, double s);

    /// Whether every entry left out is below 1e-17 of its row's sum and of its column's.
    [[nodiscard]] bool covers(double s, const Vector& phi, const Vector& psi, const Vector& logRowSums,
                              const Vector& logColSums) const;

    [[nodiscard]] bool isComplete() const { return complete_; }
    [[nodiscard]] double builtAt() const { return s_; }
    [[nodiscard]] Index entries() const { return std::ssize(ids_) * kernels::tileSize; }
    [[nodiscard]] Index firstEntry(Index i) const { return starts_[i] * kernels::tileSize; }
    [[nodiscard]] kernels::Tiles tiles(Index i) const
    {
        return {ids_.data() + starts_[i], ids_.data() + starts_[i + 1]};
    }

    /// The rows that make up this share of the entries.
    [[nodiscard]] kernels::Part rowsOf(kernels::Part entries) const;

private:
    double s_ = 0;
    Vector f_;
    Vector g_;
    Vector lightness_;
    bool complete_ = false;
    std::vector<std::int32_t> ids_;
    std::vector<Index> starts_;
};

} // namespace otlab
