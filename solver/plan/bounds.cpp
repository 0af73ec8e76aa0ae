#include "plan/bounds.h"

#include "costs/slack_search.h"
#include "kinds/kind.h"

namespace otlab {

namespace {

/// The largest of f, without those that huge entries of a matrix have raised far above the heaviest source's.
double topOf(const Vector& f, const Instance& instance)
{
    if (instance.cost->withoutSpares().hasPoints())
        return f.maxCoeff();
    const double heaviest = f[std::ranges::max_element(instance.a) - instance.a.begin()];
    return std::max((f <= heaviest + 1e7 * instance.smallCost).select(f, heaviest).maxCoeff(),
                    f.maxCoeff() - 2 * instance.scale);
}

} // namespace

Bound feasiblePotentials(const Instance& instance, const Vector& f, const Vector& g)
{
    const Cost& cost = *instance.cost;
    const double top = topOf(f, instance);
    Bound bound;
    // With its top at 0, g is of the cost's size however wild f is, and keeps its digits.
    bound.f = f - top;
    bound.g = cTransformOfColumns(cost, bound.f);
    if (g.size() == 0 || (bound.g - g - top).abs().maxCoeff() > 1e-13 * bound.g.abs().maxCoeff())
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
