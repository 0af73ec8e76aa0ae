#pragma once

#include "otlab/methods.h"
#include "problem/arrays.h"

namespace otlab {

/// The price of moving one unit of mass between two positions, which is never negative. A cost needs
/// nothing but between(). The solver then looks at every pair, which is slow and always right.
class GroundCost {
public:
    virtual ~GroundCost() = default;

    /// The points are as place() gives them.
    [[nodiscard]] virtual double between(const double* p, const double* q, Index dimension) const = 0;

    /// Throws InputError or UsageError for positions that this cost cannot take.
    virtual void validate(const Measure& /*measure*/) const {}
    /// The solver may work in other coordinates than the user's.
    [[nodiscard]] virtual Index dimensionFor(const Measure& measure) const { return measure.dimension; }
    virtual void place(const Measure& measure, Index i, double* out) const;

    /// A promise that between() is this formula. It brings every shortcut that the formula allows: vector
    /// code, skipping far boxes, coarsening, sums axis by axis, and sorting on a line.
    [[nodiscard]] virtual std::optional<kernels::Formula> formula() const { return std::nullopt; }

    /// A row for each point.
    [[nodiscard]] Table coordinatesOf(const Measure& measure) const;
};

using GroundCostPtr = std::shared_ptr<const GroundCost>;

/// A cost that is one of the kernels' formulas.
class FormulaCost : public GroundCost {
public:
    explicit FormulaCost(kernels::Formula formula) : formula_(formula) {}

    [[nodiscard]] double between(const double* p, const double* q, Index dimension) const final
    {
        return evaluate(formula_, p, q, dimension);
    }
    [[nodiscard]] std::optional<kernels::Formula> formula() const final { return formula_; }

    static double evaluate(const kernels::Formula& formula, const double* p, const double* q, Index dimension)
    {
        double sum = 0;
        for (Index k = 0; k < dimension; ++k) {
            const double step = p[k] - q[k];
            sum += formula.cityblock ? std::abs(step) : step * step;
        }
        return !formula.cityblock && formula.isPlainDistance() ? std::sqrt(sum) : sum;
    }

private:
    kernels::Formula formula_;
};

struct CostEntry {
    CostInfo info;
    /// From checked parameters.
    std::function<GroundCostPtr(const Parameters&)> make;
};

/// The problem's metric, with its parameters. Throws UsageError.
GroundCostPtr groundCostOf(const Problem& problem);

} // namespace otlab
