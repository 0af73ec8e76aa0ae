#include "costs/ground_cost.h"
#include "methods/parameter_builders.h"
#include "otlab/internal/geography.h"

#include <sstream>

namespace otlab {

namespace {

/// Empty unless all of them are numbers from 0 up.
std::vector<double> periodsIn(std::string_view text)
{
    std::vector<double> periods;
    std::istringstream list{std::string(text) + ','};
    for (std::string item; std::getline(list, item, ',');) {
        const double period = numberIn(item).value_or(-1);
        if (!(period >= 0 && period < 1e70))
            return {};
        periods.push_back(period);
    }
    return periods;
}

/// A power of a distance along straight lines, in a space whose axes may wrap around.
class Norm final : public FormulaCost {
public:
    Norm(kernels::Formula formula, const Parameters& parameters) : FormulaCost(formula)
    {
        if (const auto power = parameters.find("power"); power != parameters.end())
            formula_.power = std::get<double>(power->second);
        if (const auto period = parameters.find("period"); period != parameters.end())
            periods_ = periodsIn(toText(period->second));
        if (std::ranges::any_of(periods_, [](double period) { return period > 0; }))
            formula_.periods = periods_;
    }

    void validate(const Measure& measure) const override
    {
        if (periods_.size() > 1 && std::ssize(periods_) != measure.dimension)
            throw UsageError("there are " + std::to_string(periods_.size()) + " periods, and the data is " +
                             std::to_string(measure.dimension) +
                             "-dimensional; give one for all axes, or one for each");
    }

    void place(const Measure& measure, Index i, double* out) const override
    {
        for (Index k = 0; k < measure.dimension; ++k) {
            const double period = formula_.periodOf(k);
            out[k] = period > 0 ? std::fmod(measure.position(i)[k], period) : measure.position(i)[k];
            out[k] += out[k] < 0 ? period : 0;
        }
    }

private:
    std::vector<double> periods_;
};

CostEntry normCost(CostInfo info, kernels::Formula formula)
{
    info.parameters.push_back(
        {.name = "period",
         .help = "The length after which an axis wraps around, such as 24 for hours or 360 for angles.",
         .type = ParameterInfo::Type::Text,
         .title = "Period",
         .form = "one number, or one for each axis, as in 360,0; 0 for an axis that does not wrap",
         .accepts = [](std::string_view text) { return !periodsIn(text).empty(); },
         .whenEmpty = "none"});
    return {std::move(info),
            [formula](const Parameters& parameters) { return std::make_shared<Norm>(formula, parameters); }};
}

} // namespace

std::vector<double> periodsOf(const Problem& problem)
{
    std::vector<double> periods(problem.target.dimension);
    const GroundCostPtr ground = problem.costs ? nullptr : groundCostOf(problem);
    if (const auto formula = ground ? ground->formula() : std::nullopt) {
        for (Index axis = 0; axis < std::ssize(periods); ++axis)
            periods[axis] = formula->periodOf(axis);
    }
    return periods;
}

CostEntry squaredEuclideanCost()
{
    return normCost({"sqeuclidean", "Squared distance", "The square of the straight-line distance."},
                    {.power = 2});
}

CostEntry euclideanCost()
{
    return normCost({"euclidean", "Distance", "The straight-line distance.", {powerParameter()}}, {});
}

CostEntry cityblockCost()
{
    return normCost(
        {"cityblock", "City-block distance", "The sum of the distances along the axes.", {powerParameter()}},
        {.cityblock = true});
}

} // namespace otlab
