#pragma once

#include "kernels/parallel.h"
#include "methods/method.h"
#include "plan/gibbs.h"

namespace otlab {

/// The kernel of a method whose center mixes plans, and so is no longer two vectors and a number.
/// It is held as a matrix of logarithms, to which the inner solver applies as it does to a cost.
class MixedKernel {
public:
    explicit MixedKernel(const Instance& instance)
        : instance_(instance), matrix_(std::make_shared<Matrix>(instance.rows(), instance.cols()))
    {
    }

    /// Returns exp(-E), where fill(i, cost row, E row, scratch, more scratch) writes each row of E.
    /// That overwrites the last kernel: a plan made from it may be read for row i until then.
    template <class Fill>
    Gibbs next(Meter& meter, const Fill& fill)
    {
        const double work = 12 * matrix_->entries();
        kernels::forParts(matrix_->rows(), kernels::partsFor(work), [&](kernels::Part part) {
            std::array<Vector, 3> scratch;
            for (Index i = part.begin; i < part.end; ++i)
                fill(i, instance_.cost->row(i, scratch[0]), matrix_->row(i), scratch[1], scratch[2]);
        });
        meter.charge(work);
        return Gibbs::ones(std::make_shared<Cost>(matrix_)).tilted(1);
    }

    /// A plan made from the present kernel, with a copy of it that the next step leaves alone.
    [[nodiscard]] Gibbs kept(Gibbs plan) const
    {
        plan.energy = std::make_shared<Cost>(std::make_shared<Matrix>(*matrix_));
        return plan;
    }

private:
    const Instance& instance_;
    std::shared_ptr<Matrix> matrix_;
};

} // namespace otlab
