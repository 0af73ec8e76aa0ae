#include "support/problems.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace otlab::testing {

namespace {

/// A problem in the terms of its formulas, with every weight in the cost's units.
struct Terms {
    Terms(const Problem& given, double scale)
        : problem(given), a(masses(given.source)), b(masses(given.target)), unit(given.absolute ? 1 : scale),
          nu(given.kind == Kind::Quadratic ? given.nu * unit : 0), l1(given.sourcePenalty * unit),
          l2(given.targetPenalty * unit)
    {
    }

    [[nodiscard]] bool balanced() const
    {
        return problem.kind == Kind::Plain || problem.kind == Kind::Quadratic;
    }

    [[nodiscard]] std::vector<double> masses(const Measure& measure) const
    {
        std::vector<double> weights = measure.weights;
        const double total = balanced() ? measure.total() : 1;
        for (double& weight : weights)
            weight /= total;
        return weights;
    }

    const Problem& problem;
    std::vector<double> a;
    std::vector<double> b;
    double unit;
    double nu;
    double l1;
    double l2;
};

double divergence(const std::vector<double>& x, const std::vector<double>& y)
{
    double sum = 0;
    for (std::size_t k = 0; k < x.size(); ++k)
        sum += (x[k] > 0 ? x[k] * std::log(x[k] / y[k]) : 0) - x[k] + y[k];
    return sum;
}

double objectiveOf(const Terms& terms, const Plan& plan)
{
    double sum = 0;
    plan.forEach([&](const Plan::Entry& entry) {
        const double cost = entry.mass >= 0 ? terms.problem.cost(entry.source, entry.target) : NAN;
        sum += entry.mass * (cost + terms.nu / 2 * entry.mass);
    });
    const auto penalty = [&](double l, const std::vector<double>& present,
                             const std::vector<double>& wanted) {
        if (terms.problem.kind == Kind::Partial)
            return std::ranges::equal(present, wanted,
                                      [](double x, double most) { return x <= most * (1 + 1e-11); })
                       ? 0
                       : HUGE_VAL;
        if (std::isinf(l))
            return distance(present, wanted) <= 1e-10 ? 0 : HUGE_VAL;
        return l * divergence(present, wanted);
    };
    if (!terms.balanced())
        sum += penalty(terms.l1, plan.sent(), terms.a) + penalty(terms.l2, plan.received(), terms.b);
    return sum;
}

/// The dual objective, which is -infinity for potentials that break a constraint by more than `slack`.
double boundOf(const Terms& terms, const std::vector<double>& f, const std::vector<double>& g, double slack,
               double moved)
{
    const auto side = [&](const std::vector<double>& masses, const std::vector<double>& potentials,
                          double l) {
        const bool partial = terms.problem.kind == Kind::Partial;
        double largest = partial ? -HUGE_VAL : 0;
        for (std::size_t k = 0; partial && k < masses.size(); ++k)
            largest = masses[k] > 0 ? std::max(largest, potentials.at(k)) : largest;
        const bool linear = terms.problem.kind != Kind::Unbalanced || std::isinf(l);
        double total = moved * largest;
        for (std::size_t k = 0; k < masses.size(); ++k) {
            if (masses[k] > 0)
                total += masses[k] *
                         (linear ? potentials.at(k) - largest : -l * std::expm1(-potentials.at(k) / l));
        }
        return total;
    };
    double sum = side(terms.a, f, terms.l1) + side(terms.b, g, terms.l2);
    for (Index i = 0; i < std::ssize(f); ++i) {
        for (Index j = 0; j < std::ssize(g); ++j) {
            const double excess = std::max(f[i] + g[j] - terms.problem.cost(i, j), 0.0);
            if (terms.nu > 0)
                sum -= excess * excess / (2 * terms.nu);
            else if (!(excess <= slack))
                return -HUGE_VAL;
        }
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
    const Terms terms(problem, result.scale);
    const Record& last = result.last;
    for (const Record& record : result.history) {
        if (!std::isfinite(record.objective + record.lowerBound + record.gap +
                           record.marginalError.value_or(0)))
            return QString("the record of iteration %1 is not finite").arg(record.iteration);
    }
    const double missed = distance(result.plan.sent(), terms.a) + distance(result.plan.received(), terms.b);
    if (terms.balanced() && !(missed <= 1e-11))
        return QString("the plan misses its marginals by %1").arg(missed);

    const double slack = 1e-11 * result.scale;
    const double objective = objectiveOf(terms, result.plan);
    if (!(std::abs(objective - last.objective) <= slack + 1e-10 * std::abs(last.objective)))
        return mismatch("the objective", last.objective, objective);
    const std::vector<double> sent = result.plan.sent();
    const double moved = std::reduce(sent.begin(), sent.end());
    if (!(std::abs(result.moved.value_or(moved) - moved) <= 1e-10 * moved))
        return mismatch("the mass moved", result.moved.value_or(0), moved);
    const double bound = boundOf(terms, result.sourcePotentials, result.targetPotentials, slack, moved);
    if (!(bound >= last.lowerBound - slack - 1e-10 * std::abs(last.lowerBound)))
        return mismatch("the lower bound", last.lowerBound, bound);
    return {};
}

} // namespace otlab::testing
