#include "problem/instance.h"

#include "problem/cost_statistics.h"
#include "problem/slack_search.h"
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

double divisorOf(const Problem& problem, const Measure& measure)
{
    return problem.kind == Kind::Unbalanced ? 1 : measure.total();
}

std::vector<Index> pointsWithMass(const Problem& problem, const Measure& measure)
{
    const double least = leastWeight * std::max(1.0, divisorOf(problem, measure));
    auto points = pointsWhere(measure, [&](Index i) { return measure.weights[i] > least; });
    if (!problem.costs)
        sortSpatially(measure, points);
    return points;
}

Vector weightsOf(const Problem& problem, const Measure& measure, const std::vector<Index>& kept)
{
    const Eigen::Map<const Vector> weights(measure.weights.data(), measure.size());
    return weights(kept) / divisorOf(problem, measure);
}

/// Removes the points whose every pair is forbidden, and returns their mass.
template <class CostOf>
double dropStranded(const Problem& problem, const Measure& measure, const char* side,
                    std::vector<Index>& points, const std::vector<Index>& others, const CostOf& costOf)
{
    double mass = 0;
    std::erase_if(points, [&](Index i) {
        if (std::ranges::any_of(others, [&](Index j) { return costOf(i, j) < HUGE_VAL; }))
            return false;
        if (problem.kind != Kind::Unbalanced)
            throw InputError("the problem is infeasible: every pair of " + std::string(side) + " " +
                             std::to_string(i + 1) + " is forbidden, so its mass cannot move");
        mass += measure.weights[i];
        return true;
    });
    if (points.empty())
        throw InputError("the problem is infeasible: every pair with mass is forbidden");
    return mass;
}

void extendPotentials(const Cost& cost, const Vector& known, const std::vector<Index>& points, double penalty,
                      std::vector<double>& potentials)
{
    const Vector feasible = cTransform(cost, known);
    // Where nothing limits it, any potential will do at which exp(-f / penalty) vanishes.
    for (Index k = 0; k < feasible.size(); ++k)
        potentials[points[k]] = feasible[k] < HUGE_VAL ? feasible[k] : 50 * penalty;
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
    for (Index k = 0; k < values.size(); ++k)
        result[original[k]] = values[k];
    return result;
}

Instance::Instance(const Problem& problem)
    : kind(problem.kind), scale(scaleOf(problem)), unit(problem.absolute ? 1 : scale),
      nu(kind == Kind::Quadratic ? problem.nu * unit : 0),
      l1(kind == Kind::Unbalanced ? problem.sourcePenalty * unit : 0),
      l2(kind == Kind::Unbalanced ? problem.targetPenalty * unit : 0)
{
    std::vector<Index> from;
    std::vector<Index> to;
    kernels::forEach(2, 200.0 * double(problem.source.size()), [&](Index side) {
        (side == 0 ? from : to) = pointsWithMass(problem, side == 0 ? problem.source : problem.target);
    });
    if (problem.costs) {
        fixedCost += l1 * dropStranded(problem, problem.source, "source", from, to,
                                       [&](Index i, Index j) { return problem.cost(i, j); });
        fixedCost += l2 * dropStranded(problem, problem.target, "target", to, from,
                                       [&](Index j, Index i) { return problem.cost(i, j); });
    }
    a = weightsOf(problem, problem.source, from);
    b = weightsOf(problem, problem.target, to);
    cost = costBetween(problem, from, to);
    smallCost = otlab::smallCost(*cost, scale);
    sources = std::make_shared<Numbering>(std::move(from), problem.source.size());
    targets = std::make_shared<Numbering>(std::move(to), problem.target.size());
}

std::pair<std::vector<double>, std::vector<double>>
restoredPotentials(const Problem& problem, const Instance& instance, const Vector& f, const Vector& g)
{
    auto allF = instance.sources->restored(f);
    auto allG = instance.targets->restored(g);
    auto from = pointsWhere(problem.source, [&](Index i) { return instance.sources->slot[i] < 0; });
    const auto to = pointsWhere(problem.target, [&](Index j) { return instance.targets->slot[j] < 0; });
    if (!from.empty())
        extendPotentials(*costBetween(problem, from, instance.targets->original), g, from, instance.l1, allF);
    if (!to.empty()) {
        from = pointsWhere(problem.source, [](Index /*any*/) { return true; });
        sortSpatially(problem.source, from);
        const Vector known = Eigen::Map<const Vector>(allF.data(), std::ssize(allF))(from);
        extendPotentials(costBetween(problem, from, to)->transposed(), known, to, instance.l2, allG);
    }
    return {std::move(allF), std::move(allG)};
}

} // namespace otlab
