#include "plan/certificate.h"

#include "plan/rounding.h"
#include "problem/cost_statistics.h"
#include "problem/slack_search.h"

namespace otlab {

namespace {

double gapFloor(const Instance& instance)
{
    return 1e-6 * instance.smallCost * std::min(instance.a.sum(), instance.b.sum());
}

void keepBetter(Bound& bound, Bound other)
{
    if (other.value > bound.value)
        bound = std::move(other);
}

} // namespace

Certifier::Certifier(const Instance& instance)
    : instance_(instance),
      costNorm_(instance.kind == Kind::Plain ? scaledNorm(*instance.cost, instance.scale) : 0)
{
}

Certificate Certifier::certify(const Iterate& iterate) const
{
    const Vector& a = instance_.a;
    const Vector& b = instance_.b;
    const Totals totals = iterate.plan->totals(Vector::Ones(a.size()), Vector::Ones(b.size()));
    Certificate result;
    result.work = totals.work + 3 * instance_.cost->searchWork() + 200.0 * double(a.size() + b.size());
    if (!totals.rows.allFinite() || !totals.cols.allFinite())
        return result;

    result.bound = lowerBound(instance_, iterate.f, iterate.g);
    if (instance_.kind == Kind::Unbalanced) {
        result.plan = iterate.plan;
        result.objective = totals.cost + instance_.fixedCost + instance_.l1 * divergence(totals.rows, a) +
                           instance_.l2 * divergence(totals.cols, b);
        // At the optimum the marginals give the potentials, and late in a run they are the better.
        const Vector implied = instance_.l1 * (logOf(a) - logOf(totals.rows.max(1e-300)));
        keepBetter(result.bound, lowerBound(instance_, implied, iterate.g));
    } else {
        const FeasiblePlan feasible =
            iterate.feasible ? FeasiblePlan{iterate.plan, totals.cost, totals.squares}
                             : rounded(iterate.plan, totals, a, b, instance_.cost, instance_.nu > 0);
        result.plan = feasible.plan;
        result.objective = feasible.cost + instance_.nu / 2 * feasible.squares;
        result.work += feasible.work;
        result.marginalError = (totals.rows - a).abs().sum() + (totals.cols - b).abs().sum();
    }
    if (instance_.kind == Kind::Plain && iterate.f.allFinite() && iterate.g.allFinite())
        result.kkt = kktResidual(iterate, totals);
    // Zero potentials prove an optimum of 0 exactly, where any others leave rounding noise.
    if (std::abs(result.objective) < gapFloor(instance_))
        keepBetter(result.bound, lowerBound(instance_, 0 * a, 0 * b));
    if (!std::isfinite(result.objective))
        result.objective = HUGE_VAL;
    return result;
}

Certificate Certifier::trivial() const
{
    const auto nothing = std::make_shared<SparseCoupling>(std::vector<Flow>(), instance_.cost);
    return certify({nothing, 0 * instance_.a, 0 * instance_.b});
}

/// The residual of Yang and Toh's section 6.1, with Z = (C - f - g) / scale.
double Certifier::kktResidual(const Iterate& iterate, const Totals& totals) const
{
    const auto infeasibility = [](const Vector& present, const Vector& wanted) {
        return (present - wanted).matrix().norm() / (1 + wanted.matrix().norm());
    };
    const double violation =
        std::sqrt(squaredViolation(*instance_.cost, iterate.f, iterate.g, instance_.scale));
    const double slackness =
        (totals.cost - (iterate.f * totals.rows).sum() - (iterate.g * totals.cols).sum()) / instance_.scale;
    return std::max({infeasibility(totals.rows, instance_.a), infeasibility(totals.cols, instance_.b),
                     violation / (1 + costNorm_), std::abs(slackness) / (1 + costNorm_)});
}

double relativeGap(double objective, double bound, const Instance& instance)
{
    const double gap = (objective - bound) / std::max(std::abs(objective), gapFloor(instance));
    return std::clamp(gap, 0.0, 1e300);
}

} // namespace otlab
