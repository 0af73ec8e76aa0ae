#include "costs/ground_cost.h"

#include "methods/parameter_builders.h"
#include "otlab/solve.h"
#include "problem/catalog.h"

namespace otlab {

// To add a cost, define its entry in a file of this folder, and add it to the end of the list.
CostEntry squaredEuclideanCost();
CostEntry euclideanCost();
CostEntry cityblockCost();
CostEntry greatCircleCost();
CostEntry cosineCost();

namespace {

const Catalog<CostEntry, Metric>& catalog()
{
    static const Catalog<CostEntry, Metric> all("metric", {squaredEuclideanCost(), euclideanCost(),
                                                           cityblockCost(), greatCircleCost(), cosineCost()});
    return all;
}

} // namespace

void GroundCost::place(const Measure& measure, Index i, double* out) const
{
    std::copy_n(measure.position(i), measure.dimension, out);
}

Table GroundCost::coordinatesOf(const Measure& measure) const
{
    Table points(measure.size(), dimensionFor(measure));
    for (Index i = 0; i < measure.size(); ++i)
        place(measure, i, &points(i, 0));
    return points;
}

GroundCostPtr groundCostOf(const Problem& problem)
{
    return catalog()[problem.metric].make(problem.settings());
}

ParameterInfo powerParameter()
{
    ParameterInfo power = parameter::real(
        "power", "", 1, 0, 100,
        "The cost is the distance to this power. Above 1 it prefers several short moves to a long one.");
    power.title = "Power";
    return power;
}

std::optional<Distance> distanceOf(const Problem& problem, const Record& record)
{
    if (problem.costs || problem.kind != Kind::Plain)
        return std::nullopt;
    const GroundCostPtr ground = groundCostOf(problem);
    const double order = ground->order();
    const auto root = [&](double value) { return std::pow(std::max(value, 0.0), 1 / std::max(order, 1.0)); };
    return Distance{"W" + toText(order) + " distance", order >= 1 ? ground->unit() : "",
                    root(record.objective), root(std::min(record.lowerBound, record.objective))};
}

// clang-format off
const std::vector<CostInfo>& groundCosts() { return catalog().infos(); }
const CostInfo& describe(Metric metric) { return catalog()[metric].info; }
std::string_view name(Metric metric) { return describe(metric).id; }
std::optional<Metric> metricNamed(std::string_view text) { return catalog().find(text); }
// clang-format on

} // namespace otlab
