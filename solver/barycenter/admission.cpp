#include "driver/referee.h"
#include "methods/catalog.h"
#include "methods/parameter_builders.h"
#include "otlab/barycenter.h"

#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

std::string titleOf(const BarycenterProblem& problem, std::size_t k)
{
    const std::string& name = problem.measures[k].name;
    return name.empty() ? "measure " + std::to_string(k + 1) : name;
}

std::string shapeOf(const Measure& measure)
{
    if (measure.layout == Measure::Layout::Grid)
        return "a grid of " + std::to_string(measure.gridRows) + " x " + std::to_string(measure.gridCols);
    return measure.layout == Measure::Layout::Histogram
               ? "a histogram of " + std::to_string(measure.size()) + " bins"
               : std::to_string(measure.size()) + " points in " + std::to_string(measure.dimension) + "-D";
}

void requireSamePositions(const BarycenterProblem& problem, std::size_t k)
{
    const Measure& first = problem.measures.front();
    const Measure& other = problem.measures[k];
    if (other.axes != first.axes && std::ranges::is_permutation(other.axes, first.axes))
        throw InputError(titleOf(problem, k) + " has the coordinates of " + titleOf(problem, 0) +
                         " in another order; a barycenter needs the same positions, column by column");
    if (other.positions == first.positions && other.dimension == first.dimension)
        return;
    const std::string cause = shapeOf(first) == shapeOf(other)
                                  ? titleOf(problem, k) + " has other positions than " + titleOf(problem, 0)
                                  : titleOf(problem, 0) + " is " + shapeOf(first) + " and " +
                                        titleOf(problem, k) + " is " + shapeOf(other);
    throw InputError(cause + "; a barycenter needs histograms on the same positions, or grids of one shape");
}

void validateWeights(const std::vector<double>& weights, std::size_t count)
{
    if (weights.size() != count)
        throw UsageError("there are " + std::to_string(count) + " measures, and the weights number " +
                         std::to_string(weights.size()) + "; give one for each");
    for (const double weight : weights) {
        if (!(weight >= 0 && weight <= 1e70))
            throw UsageError("one of the weights is " + toText(weight) + "; each must be from 0 to 1e70");
    }
    if (std::reduce(weights.begin(), weights.end()) == 0)
        throw UsageError("the weights are all 0; at least one must be above 0");
}

} // namespace

const std::vector<MethodInfo>& barycenterMethods()
{
    using namespace parameter;
    static const std::vector<MethodInfo> all{
        {.id = "ipot-wb",
         .title = "IPOT-WB",
         .family = "Barycenters",
         .description = "Scaling updates around the last plans, so that the blur fades toward the optimum.",
         .source = "Xie et al., the IPOT paper",
         .parameters = {stepWeight("beta", "β", 0.1),
                        integer("inner", 1, 1, "Scaling updates in each step.")}},
        {.id = "entropic",
         .title = "Entropic",
         .family = "Barycenters",
         .description =
             "Iterated Bregman projections. It settles on a blurred barycenter, not on the optimum.",
         .source = "Benamou et al.",
         .parameters = {epsilon()},
         .biased = true},
        {.id = "exact",
         .title = "Exact, on a line",
         .family = "Barycenters",
         .description = "Matches the measures in order, which gives the optimum at once.",
         .source = "Agueh and Carlier's averaged quantiles, on fixed positions"}};
    return all;
}

const MethodInfo& barycenterMethod(std::string_view id)
{
    return methodAmong(barycenterMethods(), id);
}

bool hasExactBarycenter(const BarycenterProblem& problem)
{
    const auto formula =
        groundCostOf({.metric = problem.metric, .parameters = problem.parameters})->formula();
    const auto isOnLine = [](const Measure& measure) { return measure.dimension == 1; };
    return formula && formula->isConvex() && std::ranges::all_of(problem.measures, isOnLine);
}

void validate(const BarycenterProblem& problem, const Options& options)
{
    static_cast<void>(barycenterMethod(options.method).completed(options.parameters));
    validateLimits(options);
    if (options.stop.kkt)
        throw UsageError("the KKT residual is defined for plain transport only; stop at a gap instead");
    if (problem.measures.size() < 2)
        throw UsageError("a barycenter needs two or more measures");
    if (!problem.weights.empty())
        validateWeights(problem.weights, problem.measures.size());
    for (std::size_t k = 0; k < problem.measures.size(); ++k) {
        validate(problem.measures[k]);
        requireSamePositions(problem, k);
    }
    validate(Problem{.source = problem.measures[0],
                     .target = problem.measures[0],
                     .metric = problem.metric,
                     .parameters = problem.parameters});
    if (options.method == "exact" && !hasExactBarycenter(problem))
        throw UsageError(
            "exact needs measures on a line that does not wrap, and a power of 1 or more; use ipot-wb");
}

} // namespace otlab
