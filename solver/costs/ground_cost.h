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

    /// The objective is a distance to this power. Up to 1, it is a distance itself.
    [[nodiscard]] virtual double order() const { return 1; }
    [[nodiscard]] virtual std::string unit() const { return {}; }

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

    [[nodiscard]] double order() const override { return formula_.power; }

    static double evaluate(const kernels::Formula& formula, const double* p, const double* q, Index dimension)
    {
        double sum = 0;
        for (Index k = 0; k < dimension; ++k) {
            double step = std::abs(p[k] - q[k]);
            if (const double period = formula.periodOf(k); period > 0)
                step = std::min(step, period - step);
            sum += formula.cityblock ? step : step * step;
        }
        return ofSum(formula, sum);
    }

    /// From the sum of the steps along the axes, or of their squares. It grows with that sum.
    static double ofSum(const kernels::Formula& formula, double sum)
    {
        if (formula.radius > 0)
            sum = 2 * formula.radius * std::asin(std::min(std::sqrt(sum) / 2, 1.0));
        const double power = formula.cityblock || formula.radius > 0 ? formula.power : formula.power / 2;
        return power == 1 ? sum : power == 0.5 ? std::sqrt(sum) : std::pow(sum, power);
    }

protected:
    kernels::Formula formula_;
};

struct CostEntry {
    CostInfo info;
    /// From checked parameters.
    std::function<GroundCostPtr(const Parameters&)> make;
};

/// The parameter "power", for a cost that is a power of a distance.
ParameterInfo powerParameter();

/// The problem's metric, with its parameters. Throws UsageError.
GroundCostPtr groundCostOf(const Problem& problem);

} // namespace otlab
