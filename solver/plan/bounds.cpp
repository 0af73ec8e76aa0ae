#include "plan/bounds.h"

#include "costs/slack_search.h"
#include "kinds/kind.h"

namespace otlab {

Bound feasiblePotentials(const Cost& cost, const Vector& f, const Vector& g)
{
    Bound bound;
    // With its largest at 0, g is of the cost's size however wild f is, and keeps its digits.
    bound.f = f - f.maxCoeff();
    bound.g = cTransformOfColumns(cost, bound.f);
    if (g.size() == 0 || (bound.g - g - f.maxCoeff()).abs().maxCoeff() > 1e-13 * bound.g.abs().maxCoeff())
        bound.f = cTransform(cost, bound.g);
    return bound;
}

double unbalancedValue(const Instance& instance, const Vector& f, const Vector& g)
{
    const auto side = [](const Vector& masses, const Vector& potentials, double penalty) {
        return std::isinf(penalty) ? (masses * potentials).sum()
                                   : -penalty * (masses * (-potentials / penalty).expm1()).sum();
    };
    return instance.fixedCost + side(instance.a, f, instance.l1) + side(instance.b, g, instance.l2);
}

Bound lowerBound(const Instance& instance, const Vector& f, const Vector& g)
{
    if (!f.allFinite() || !g.allFinite())
        return {};
    Bound bound = instance.kind->bound(instance, f, g);
    return std::isfinite(bound.value) ? bound : Bound{};
}

} // namespace otlab
