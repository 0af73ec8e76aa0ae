#include "plan/bounds.h"

#include "problem/slack_search.h"

namespace otlab {

namespace {

Bound feasibleFrom(const Cost& cost, const Vector& f)
{
    Bound bound;
    // With its largest at 0, g is of the cost's size however wild f is, and keeps its digits.
    bound.g = cTransform(cost.transposed(), f - f.maxCoeff());
    bound.f = cTransform(cost, bound.g);
    return bound;
}

Bound plainBound(const Instance& instance, const Vector& f)
{
    Bound bound = feasibleFrom(*instance.cost, f);
    bound.value = (bound.f * instance.a).sum() + (bound.g * instance.b).sum();
    return bound;
}

Bound quadraticBound(const Instance& instance, const Vector& f, const Vector& g)
{
    const double mean = (f * instance.a).sum();
    Bound bound{0, f - mean, g + mean};
    bound.value = (bound.f * instance.a).sum() + (bound.g * instance.b).sum() -
                  instance.nu / 2 * squaredViolation(*instance.cost, bound.f, bound.g, instance.nu);
    return bound;
}

Bound unbalancedBound(const Instance& instance, const Vector& f)
{
    const double l1 = instance.l1;
    const double l2 = instance.l2;
    Bound bound = feasibleFrom(*instance.cost, f);
    const double shift = balancingShift(instance, logSumExp(logOf(instance.a) - bound.f / l1),
                                        logSumExp(logOf(instance.b) - bound.g / l2));
    bound.f += shift;
    bound.g -= shift;
    bound.value = unbalancedValue(instance, bound.f, bound.g);
    return bound;
}

} // namespace

double unbalancedValue(const Instance& instance, const Vector& f, const Vector& g)
{
    return instance.fixedCost - instance.l1 * (instance.a * (-f / instance.l1).expm1()).sum() -
           instance.l2 * (instance.b * (-g / instance.l2).expm1()).sum();
}

Bound lowerBound(const Instance& instance, const Vector& f, const Vector& g)
{
    if (!f.allFinite() || !g.allFinite())
        return {};
    Bound bound = instance.kind == Kind::Plain       ? plainBound(instance, f)
                  : instance.kind == Kind::Quadratic ? quadraticBound(instance, f, g)
                                                     : unbalancedBound(instance, f);
    return std::isfinite(bound.value) ? bound : Bound{};
}

} // namespace otlab
