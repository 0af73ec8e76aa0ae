#include "costs/ground_cost.h"

#include "problem/catalog.h"

namespace otlab {

// To add a cost, define its entry in a file of this folder, and add it to the end of the list.
CostEntry squaredEuclideanCost();
CostEntry euclideanCost();
CostEntry cityblockCost();

namespace {

const Catalog<CostEntry, Metric>& catalog()
{
    static const Catalog<CostEntry, Metric> all("metric",
                                                {squaredEuclideanCost(), euclideanCost(), cityblockCost()});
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

// clang-format off
const std::vector<CostInfo>& groundCosts() { return catalog().infos(); }
const CostInfo& describe(Metric metric) { return catalog()[metric].info; }
std::string_view name(Metric metric) { return describe(metric).id; }
std::optional<Metric> metricNamed(std::string_view text) { return catalog().find(text); }
// clang-format on

} // namespace otlab
