#include "support/problems.h"

#include <QStringList>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

namespace otlab::testing {

namespace {

using Wide = long double;

/// The costs by their definitions.
class Costs {
public:
    explicit Costs(const Problem& problem) : problem_(problem), periods_(problem.source.dimension)
    {
        const Parameters settings = problem.settings();
        if (settings.contains("power"))
            power_ = std::get<double>(settings.at("power"));
        if (!settings.contains("period"))
            return;
        const QStringList given = QString::fromStdString(toText(settings.at("period"))).split(',');
        for (Index k = 0; k < std::ssize(periods_); ++k)
            periods_[k] = given[std::min<Index>(k, given.size() - 1)].toDouble();
    }

    double operator()(Index i, Index j) const
    {
        if (problem_.costs)
            return problem_.costs->values[i * problem_.costs->cols + j];
        const double length = between(problem_.source.position(i), problem_.target.position(j));
        return power_ == 1 ? length : std::pow(length, power_);
    }

private:
    [[nodiscard]] double between(const double* p, const double* q) const
    {
        const Index axes = std::ssize(periods_);
        if (problem_.metric == Metric::GreatCircle) {
            const auto haversine = [](double degrees) {
                return std::pow(std::sin(degrees * std::numbers::pi / 360), 2);
            };
            const double h = haversine(p[0] - q[0]) +
                             (1 - 2 * haversine(p[0])) * (1 - 2 * haversine(q[0])) * haversine(p[1] - q[1]);
            return 2 * 6371.0088 * std::asin(std::sqrt(std::min(h, 1.0)));
        }
        if (problem_.metric == Metric::Cosine) {
            const auto dot = [&](const double* x, const double* y) {
                return std::inner_product(x, x + axes, y, 0.0);
            };
            return std::max(0.0, 1 - dot(p, q) / std::sqrt(dot(p, p) * dot(q, q)));
        }
        double sum = 0;
        for (Index k = 0; k < axes; ++k) {
            const double step = periods_[k] > 0 ? std::remainder(p[k] - q[k], periods_[k]) : p[k] - q[k];
            sum += problem_.metric == Metric::Cityblock ? std::abs(step) : step * step;
        }
        return problem_.metric == Metric::Euclidean ? std::sqrt(sum) : sum;
    }

    const Problem& problem_;
    std::vector<double> periods_;
    double power_ = 1;
};

/// One measure in the terms of the formulas, and what a plan gives it.
struct Side {
    Side(const Problem& problem, const Measure& measure, double weight)
        : kind(problem.kind), masses(measure.weights.begin(), measure.weights.end()), sums(masses.size()),
          penalty(kind == Kind::Unbalanced ? weight : HUGE_VAL)
    {
        const Wide total = std::reduce(masses.begin(), masses.end());
        for (Wide& mass : masses)
            mass /= kind == Kind::Plain || kind == Kind::Quadratic ? total : 1;
    }

    /// Each constraint must hold at its own scale, and all together at that of the total.
    [[nodiscard]] QString brokenConstraint(Wide moved, Wide unread) const
    {
        Wide missed = 0;
        for (std::size_t k = 0; k < masses.size() && std::isinf(penalty); ++k) {
            const Wide miss = kind == Kind::Partial ? sums[k] - masses[k] : std::abs(sums[k] - masses[k]);
            missed += std::max(miss, 0.0L);
            if (!(miss <= 1e-9 * masses[k] + unread && missed <= 1e-11 * moved))
                return QString("point %1 has %2, and the plan gives it %3")
                    .arg(k)
                    .arg(double(masses[k]), 0, 'g', 17)
                    .arg(double(sums[k]), 0, 'g', 17);
        }
        return {};
    }

    [[nodiscard]] Wide price() const
    {
        Wide sum = 0;
        for (std::size_t k = 0; k < masses.size() && !std::isinf(penalty); ++k) {
            const Wide excess = sums[k] - masses[k];
            const Wide log = std::abs(excess) < masses[k] / 2 ? std::log1p(excess / masses[k])
                                                              : std::log(sums[k] / masses[k]);
            sum += penalty * ((sums[k] > 0 ? sums[k] * log : 0) - excess);
        }
        return sum;
    }

    /// Its part of the dual objective.
    [[nodiscard]] Wide value(const std::vector<double>& potentials, Wide moved) const
    {
        const Wide largest = kind == Kind::Partial ? std::ranges::max(potentials) : 0;
        Wide sum = moved * largest;
        for (std::size_t k = 0; k < masses.size(); ++k) {
            if (masses[k] > 0)
                sum +=
                    masses[k] * (std::isinf(penalty) ? potentials[k] - largest
                                                     : -penalty * std::expm1(-Wide(potentials[k]) / penalty));
        }
        return sum;
    }

    Kind kind;
    std::vector<Wide> masses;
    std::vector<Wide> sums;
    double penalty; ///< infinite for a constraint
};

Wide massToMove(const Problem& problem)
{
    const QString text = QString::fromStdString(toText(problem.settings().at("moved")));
    const double most = std::min(problem.source.total(), problem.target.total());
    return text == "all"        ? most
           : text.endsWith('%') ? text.chopped(1).toDouble() / 100 * most
                                : text.toDouble();
}

/// How far a cost may be off by rounding. A huge entry of a matrix is no excuse for an error in the others.
double noiseOfCosts(const Problem& problem, double scale)
{
    if (!problem.costs)
        return 1e-11 * (problem.metric == Metric::Cosine ? std::max(scale, 1e-4) : scale);
    double ordinary = 0;
    for (const double cost : problem.costs->values)
        ordinary = std::abs(cost) < 1e9 ? std::max(ordinary, std::abs(cost)) : ordinary;
    return 1e-11 * (ordinary > 0 ? ordinary : scale);
}

/// What the bound loses where f + g exceeds the cost: the quadratic term, or else the most that a plan like
/// this one could gain there. It is infinite beyond rounding error.
Wide excessOver(const Costs& costs, const Result& result, const Side& sources, const Side& targets, double nu)
{
    const std::vector<double>& f = result.sourcePotentials;
    const std::vector<double>& g = result.targetPotentials;
    Wide sum = 0;
    for (std::size_t i = 0; i < sources.sums.size(); ++i) {
        Wide worst = 0;
        for (std::size_t j = 0; j < targets.sums.size(); ++j) {
            const Wide excess = Wide(f.at(i)) + g.at(j) - costs(Index(i), Index(j));
            if (excess <= 0)
                continue;
            if (nu > 0)
                sum += excess * excess / (2 * nu);
            else if (excess <= 1e-11 * (result.scale + std::abs(f[i])))
                worst = std::max(worst, excess * std::min(sources.sums[i], targets.sums[j]));
            else
                return HUGE_VAL;
        }
        sum += worst;
    }
    return sum;
}

QString mismatch(const char* what, double reported, double found)
{
    return QString("%1 is reported as %2, and is %3")
        .arg(what)
        .arg(reported, 0, 'g', 17)
        .arg(found, 0, 'g', 17);
}

} // namespace

std::vector<double> uniform(unsigned seed, Index count, double low, double high)
{
    std::mt19937_64 engine(seed);
    std::vector<double> values(count);
    for (double& value : values)
        value = low + (high - low) * std::ldexp(double(engine() >> 11U), -53);
    return values;
}

Measure cloud(unsigned seed, Index count, Index dimension, bool emptyBins)
{
    std::vector<double> weights = uniform(seed + 1000, count, 0.1, 1);
    for (Index i = 1; emptyBins && i < count; i += 5)
        weights[i] = 0;
    return Measure::points(uniform(seed, count * dimension), dimension, weights);
}

Problem withCosts(Index rows, Index cols, std::vector<double> costs)
{
    return {.source = Measure::histogram(std::vector<double>(rows, 1)),
            .target = Measure::histogram(std::vector<double>(cols, 1)),
            .costs = std::make_shared<CostMatrix>(CostMatrix{rows, cols, std::move(costs)})};
}

Options steps(const std::string& method, Index iterations, const Parameters& parameters)
{
    return {method, parameters, {.tolerance = 0, .maxIterations = iterations}, 1};
}

std::vector<double> dense(const Plan& plan)
{
    std::vector<double> values(plan.rows() * plan.cols());
    plan.forEach(
        [&](const Plan::Entry& entry) { values[entry.source * plan.cols() + entry.target] += entry.mass; });
    return values;
}

std::vector<double> costsOf(const Problem& problem)
{
    const Costs costs(problem);
    std::vector<double> values(problem.source.size() * problem.target.size());
    for (Index k = 0; k < std::ssize(values); ++k)
        values[k] = costs(k / problem.target.size(), k % problem.target.size());
    return values;
}

double distance(const std::vector<double>& x, const std::vector<double>& y)
{
    if (x.size() != y.size())
        return HUGE_VAL;
    double sum = 0;
    for (std::size_t k = 0; k < x.size(); ++k)
        sum += std::abs(x[k] - y[k]);
    return sum;
}

bool sameBits(const Result& x, const Result& y)
{
    const auto all = [](const Result& result) {
        return std::tuple(result.status, result.last.iteration, result.last.innerIterations,
                          result.last.objective, result.last.lowerBound, result.sourcePotentials,
                          result.targetPotentials, dense(result.plan));
    };
    return all(x) == all(y);
}

QString flawIn(const Problem& problem, const Result& result)
{
    const Record& last = result.last;
    for (const Record& record : result.history) {
        if (!std::isfinite(record.objective + record.lowerBound + record.gap +
                           record.marginalError.value_or(0)))
            return QString("the record of iteration %1 is not finite").arg(record.iteration);
    }
    const double unit = problem.absolute ? 1 : result.scale;
    const double nu = problem.kind == Kind::Quadratic ? problem.nu * unit : 0;
    const Costs costs(problem);
    Side sources(problem, problem.source, problem.sourcePenalty * unit);
    Side targets(problem, problem.target, problem.targetPenalty * unit);

    Wide objective = 0;
    Wide size = 0; // of the objective's terms, which may cancel
    Wide moved = 0;
    result.plan.forEach([&](const Plan::Entry& entry) {
        const Wide mass = entry.mass >= 0 ? entry.mass : NAN;
        const Wide term = mass * (costs(entry.source, entry.target) + nu / 2 * mass);
        objective += term;
        size += std::abs(term);
        moved += mass;
        sources.sums[entry.source] += mass;
        targets.sums[entry.target] += mass;
    });
    // Between grids, an entropic plan is summed in full, but read without the entries below 1e-18 of their
    // row.
    const bool omitsEntries = problem.source.layout == Measure::Layout::Grid && result.method != "exact";
    const Wide unread = omitsEntries ? 1e-18 * moved : 1e-280;
    for (const Side* side : {&sources, &targets}) {
        if (const QString broken = side->brokenConstraint(moved, unread); !broken.isEmpty())
            return (side == &sources ? "source " : "target ") + broken;
        objective += side->price();
        size += std::isinf(side->penalty) ? 0 : side->price() + 1e-5 * side->penalty * moved;
    }
    const Wide wanted = problem.kind == Kind::Partial ? massToMove(problem) : result.moved.value_or(moved);
    if (!(std::abs(wanted - moved) <= 1e-10 * moved + 1e-280))
        return mismatch("the mass moved", wanted, moved);
    const Wide noise = noiseOfCosts(problem, result.scale) * moved + 1e-10 * size;
    if (!(std::abs(objective - last.objective) <= noise))
        return mismatch("the objective", last.objective, objective);

    const Wide bound = sources.value(result.sourcePotentials, wanted) +
                       targets.value(result.targetPotentials, wanted) -
                       excessOver(costs, result, sources, targets, nu);
    // Potentials can lose their digits to huge costs. Such a run must not say that it succeeded.
    const Wide lost = succeeded(result.status) ? 0 : 1e-14 * result.scale * moved;
    const Wide allowed = noise + lost + 1e-9 * std::max(std::abs(last.objective), std::abs(last.lowerBound));
    if (!(bound >= last.lowerBound - allowed))
        return mismatch("the lower bound", last.lowerBound, bound);
    if (!(last.lowerBound <= last.objective + allowed))
        return QString("the bound is above the objective by %1").arg(last.lowerBound - last.objective);
    return {};
}

} // namespace otlab::testing
