#include "exact/exact.h"
#include "kinds/kind.h"

namespace otlab {

namespace {

/// min <C,X> with X1 = a and X'1 = b. Its dual is max a.f + b.g with f + g <= C.
class Plain final : public KindRules {
public:
    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& g) const override
    {
        Bound bound = feasiblePotentials(instance, f, g);
        bound.value = (bound.f * instance.a).sum() + (bound.g * instance.b).sum();
        return bound;
    }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactPlain(instance);
    }
};

} // namespace

KindEntry plainKind()
{
    return {{.id = "plain",
             .title = "Plain",
             .description = "Moves all the mass, with each side scaled to a total of 1.",
             .hasKkt = true},
            std::make_shared<Plain>()};
}

} // namespace otlab
