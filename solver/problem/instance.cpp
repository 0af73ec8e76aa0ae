#include "problem/instance.h"

#include "costs/cost_statistics.h"
#include "costs/slack_search.h"
#include "kinds/kind.h"
#include "problem/spatial_order.h"

#include <algorithm>

namespace otlab {

namespace {

/// Lighter points count as empty: their logarithms would leave the range of the kernels.
constexpr double leastWeight = 1e-300;

template <class Wanted>
std::vector<Index> pointsWhere(const Measure& measure, const Wanted& wanted)
{
    std::vector<Index> points;
    for (Index i = 0; i < measure.size(); ++i) {
        if (wanted(i))
            points.push_back(i);
    }
    return points;
}

std::vector<Index> pointsWithMass(const Measure& measure, const Table& coordinates)
{
    const double least = leastWeight * std::max(1.0, measure.total());
    auto points = pointsWhere(measure, [&](Index i) { return measure.weights[i] > least; });
    if (coordinates.size() > 0)
        sortSpatially(coordinates, points);
    return points;
}

/// Removes the points whose every pair is forbidden, and returns them in ascending order.
template <class CostOf>
std::vector<Index> dropStranded(std::vector<Index>& points, const std::vector<Index>& others,
                                const CostOf& costOf)
{
    std::vector<Index> stranded;
    std::erase_if(points, [&](Index i) {
        if (std::ranges::any_of(others, [&](Index j) { return costOf(i, j) < HUGE_VAL; }))
            return false;
        stranded.push_back(i);
        return true;
    });
    if (points.empty())
        throw InputError("the problem is infeasible: every pair with mass is forbidden");
    std::ranges::sort(stranded);
    return stranded;
}

Vector valuesAt(const std::vector<double>& values, const std::vector<Index>& points)
{
    return Eigen::Map<const Vector>(values.data(), std::ssize(values))(points);
}

/// As large as can be, or past the deadline merely feasible, as no ground cost is negative.
Vector feasibleAgainst(const Cost& cost, const Vector& known)
{
    try {
        return cTransform(cost, known);
    } catch (const kernels::Interrupted&) {
        const kernels::Deadline none({});
        return cost.hasPoints() ? Vector::Constant(cost.rows(), -known.maxCoeff()) : cTransform(cost, known);
    }
}

/// Sets the potentials of `points`, which are the rows of the cost.
void extendPotentials(const Cost& cost, const Vector& known, const std::vector<Index>& points, double highest,
                      double penalty, std::vector<double>& potentials)
{
    const Vector feasible = feasibleAgainst(cost, known).min(highest);
    // Where nothing limits it, any potential will do at which exp(-f / penalty) vanishes.
    for (Index k = 0; k < feasible.size(); ++k)
        potentials[points[k]] = feasible[k] < HUGE_VAL ? feasible[k] : std::min(50 * penalty, 1e300);
}

} // namespace

Numbering::Numbering(std::vector<Index> kept, Index total) : original(std::move(kept)), slot(total, -1)
{
    for (Index k = 0; k < std::ssize(original); ++k)
        slot[original[k]] = k;
}

std::vector<double> Numbering::restored(const Vector& values) const
{
    std::vector<double> result(slot.size());
    for (Index k = 0; k < std::ssize(original); ++k)
        result[original[k]] = values[k];
    return result;
}

Geometry::Geometry(const Problem& problem)
{
    const CostSource costs(problem);
    std::vector<Index> from;
    std::vector<Index> to;
    kernels::forEach(2, 200.0 * double(problem.source.size()), [&](Index side) {
        const Measure& measure = side == 0 ? problem.source : problem.target;
        const Table& points = side == 0 ? costs.sourcePoints : costs.targetPoints;
        (side == 0 ? from : to) = problem.costs ? pointsWithMass(measure, sketchOf(*problem.costs, side == 0))
                                                : pointsWithMass(measure, points);
    });
    if (problem.costs) {
        strandedSources = dropStranded(from, to, [&](Index i, Index j) { return problem.cost(i, j); });
        strandedTargets = dropStranded(to, from, [&](Index j, Index i) { return problem.cost(i, j); });
    }
    cost = costs.between(from, to);
    try {
        cost = storedIfQuicker(cost);
    } catch (const kernels::Interrupted&) {
        hurried = true;
    }
    scale = scaleOf(costs, *cost);
    smallCost = otlab::smallCost(*cost, scale);
    hurried = hurried || kernels::isOverdue();
    sources = std::make_shared<Numbering>(std::move(from), problem.source.size());
    targets = std::make_shared<Numbering>(std::move(to), problem.target.size());
}

Instance::Instance(const Problem& problem, const Geometry& geometry)
    : kind(&rulesOf(problem.kind)), sources(geometry.sources), targets(geometry.targets),
      strandedTargets(geometry.strandedTargets), a(valuesAt(problem.source.weights, sources->original)),
      b(valuesAt(problem.target.weights, targets->original)), cost(geometry.cost), scale(geometry.scale),
      unit(problem.absolute ? 1 : scale), smallCost(geometry.smallCost)
{
    kind->pose(problem, geometry, *this);
}

std::pair<std::vector<double>, std::vector<double>>
restoredPotentials(const Problem& problem, const Instance& instance, const Vector& f, const Vector& g)
{
    auto allF = instance.sources->restored(f);
    auto allG = instance.targets->restored(g);
    auto from = pointsWhere(problem.source, [&](Index i) { return instance.sources->slot[i] < 0; });
    auto to = pointsWhere(problem.target, [&](Index j) { return instance.targets->slot[j] < 0; });
    if (from.empty() && to.empty())
        return {std::move(allF), std::move(allG)};
    const CostSource costs(problem);
    const auto extendTargets = [&](const std::vector<Index>& targets, const std::vector<Index>& sources) {
        if (!targets.empty())
            extendPotentials(costs.between(sources, targets)->transposed(), valuesAt(allF, sources), targets,
                             instance.kind->highestPotential(g), instance.l2, allG);
    };
    // Stranded points count in the bound, so no empty point may hold their potentials down.
    std::vector<Index> known = instance.targets->original;
    known.insert(known.end(), instance.strandedTargets.begin(), instance.strandedTargets.end());
    extendTargets(instance.strandedTargets, instance.sources->original);
    if (!from.empty())
        extendPotentials(*costs.between(from, known), valuesAt(allG, known), from,
                         instance.kind->highestPotential(f), instance.l1, allF);
    std::erase_if(to, [&](Index j) { return std::ranges::binary_search(instance.strandedTargets, j); });
    from = pointsWhere(problem.source, [](Index /*any*/) { return true; });
    if (costs.ground && !to.empty())
        sortSpatially(costs.sourcePoints, from);
    extendTargets(to, from);
    return {std::move(allF), std::move(allG)};
}

} // namespace otlab
