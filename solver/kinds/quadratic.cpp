#include "costs/slack_search.h"
#include "exact/exact.h"
#include "kinds/kind.h"
#include "methods/parameter_builders.h"

namespace otlab {

namespace {

/// min <C,X> + nu/2 |X|^2 with X1 = a and X'1 = b. Its dual is max a.f + b.g - |max(f + g - C, 0)|^2 / (2
/// nu).
class Quadratic final : public KindRules {
public:
    void pose(const Problem& problem, const Geometry& geometry, Instance& instance) const override
    {
        KindRules::pose(problem, geometry, instance);
        instance.nu = problem.nu * instance.unit;
    }

    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& g) const override
    {
        const double mean = (f * instance.a).sum();
        Bound bound{0, f - mean, g + mean};
        bound.value = (bound.f * instance.a).sum() + (bound.g * instance.b).sum() -
                      instance.nu / 2 * squaredViolation(*instance.cost, bound.f, bound.g, instance.nu);
        return bound;
    }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactQuadratic(instance);
    }
};

} // namespace

KindEntry quadraticKind()
{
    return {{.id = "quadratic",
             .title = "Quadratic",
             .description = "Adds nu/2 |X|² to the objective, and so prefers a spread-out plan.",
             .parameters = {parameter::weight(
                 "nu", "ν", 1.0,
                 "The weight of the term nu/2 |X|², which spreads the plan but leaves it sparse.")}},
            std::make_shared<Quadratic>()};
}

} // namespace otlab
