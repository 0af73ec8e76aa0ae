#pragma once

#include "methods/entropic/acceptance.h"

namespace otlab {

/// The running mean X = (1 - theta) X + theta R(Z). Each update is put off until the pass that makes the
/// next kernel, which has Z at hand anyway.
struct RunningMean {
    explicit RunningMean(const Instance& instance);

    /// With the update that is owed, which is by this Z.
    [[nodiscard]] Matrix value(const Gibbs& z) const;

    Matrix before;
    double theta = 0;
    Rounding rounding;
};

/// The kernel of a method whose center mixes plans, and so is no longer two vectors and a number.
/// It is held as a matrix of logarithms, to which the inner solver applies as it does to a cost.
/// A plan that is passed in is either a product a b', or was made from the last kernel.
class MixedKernel {
public:
    /// A new kernel overwrites the last, and so the plans that were made from it, unless it `keepsLast`.
    explicit MixedKernel(const Instance& instance, bool keepsLast = false);

    /// (theta Z + (1 - theta) X) * exp(-C / gamma)
    Gibbs mixing(const Gibbs& x, const Gibbs& z, double theta, double gamma, Meter& meter);
    /// Z * exp(-(C + nu Y) / mu), where Y = (1 - theta) X + theta Z for a mean X, and Y = Z without one.
    /// `summed` is Z too, or null.
    Gibbs descending(const Gibbs& z, const SummedPlan* summed, RunningMean* x, double theta, double mu,
                     Meter& meter);

    /// A plan made from the present kernel, with a copy of it that later steps leave alone.
    [[nodiscard]] CouplingPtr snapshot(Gibbs plan) const;

private:
    template <class Fill>
    Gibbs next(const Gibbs& plan, double logWeight, Meter& meter, const Fill& fill);

    const Instance& instance_;
    std::shared_ptr<Matrix> matrix_;
    std::shared_ptr<Matrix> spare_;
};

} // namespace otlab
