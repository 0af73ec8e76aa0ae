#include "plan/certificate.h"

#include "kinds/kind.h"

namespace otlab {

namespace {

double gapFloor(const Instance& instance)
{
    return 1e-6 * instance.smallCost *
           (instance.l1 > 0 ? std::min(instance.a.sum(), instance.b.sum()) : instance.moved);
}

void keepBetter(Bound& bound, Bound other)
{
    if (other.value > bound.value)
        bound = std::move(other);
}

} // namespace

Certificate Certifier::certify(const Iterate& iterate) const
{
    const Vector& a = instance_.a;
    const Vector& b = instance_.b;
    const Totals totals = iterate.plan->totals(Vector::Ones(a.size()), Vector::Ones(b.size()));
    Certificate result;
    result.work = totals.work + iterate.plan->memory() + 3 * instance_.cost->searchWork() +
                  200.0 * double(a.size() + b.size());
    if (!totals.rows.allFinite() || !totals.cols.allFinite())
        return result;

    result.bound = lowerBound(instance_, iterate.f, iterate.g);
    if (iterate.otherF.size() > 0) {
        keepBetter(result.bound, lowerBound(instance_, iterate.otherF, iterate.g));
        result.work += 2 * instance_.cost->searchWork();
    }
    if (const auto implied = instance_.kind->impliedPotentials(instance_, totals))
        keepBetter(result.bound, lowerBound(instance_, *implied, iterate.g));
    instance_.kind->makeFeasible(instance_, iterate, totals, result);
    if (withKkt_ && iterate.f.allFinite() && iterate.g.allFinite())
        result.kkt = kkt_.of(iterate, totals, result.bound);
    // Zero potentials prove an optimum of 0 exactly, where any others leave rounding noise.
    if (std::abs(result.objective) < gapFloor(instance_)) {
        Bound zero = lowerBound(instance_, 0 * a, 0 * b);
        if (std::abs(result.objective - zero.value) < std::abs(result.objective - result.bound.value))
            result.bound = std::move(zero);
    }
    if (!std::isfinite(result.objective))
        result.objective = HUGE_VAL;
    return result;
}

Certificate Certifier::trivial(CouplingPtr plan) const
{
    if (!plan)
        plan = std::make_shared<SparseCoupling>(std::vector<Flow>(), instance_.cost);
    const Iterate iterate{plan, 0 * instance_.a, 0 * instance_.b};
    if (!instance_.cost->withoutSpares().hasPoints())
        return certify(iterate);
    // No ground cost is negative, so zero potentials are feasible without a search.
    Certificate result{.bound = {0, Vector::Zero(std::ssize(instance_.sources->original)),
                                 Vector::Zero(std::ssize(instance_.targets->original))}};
    instance_.kind->makeFeasible(instance_, iterate, plan->totals(iterate.f + 1, iterate.g + 1), result);
    return result;
}

double relativeGap(double objective, double bound, const Instance& instance)
{
    const double gap = (objective - bound) / std::max(std::abs(objective), gapFloor(instance));
    return std::clamp(gap, -1e300, 1e300);
}

} // namespace otlab
