#include "exact/exact.h"
#include "kinds/kind.h"
#include "methods/parameter_builders.h"

namespace otlab {

namespace {

double massOf(const Measure& measure, const std::vector<Index>& points)
{
    return Eigen::Map<const Vector>(measure.weights.data(), measure.size())(points).sum();
}

/// min <C,X> + l1 KL(X1|a) + l2 KL(X'1|b), for which every plan is feasible.
class Unbalanced final : public KindRules {
public:
    void pose(const Problem& problem, const Geometry& geometry, Instance& instance) const override
    {
        instance.l1 = problem.sourcePenalty * instance.unit;
        instance.l2 = problem.targetPenalty * instance.unit;
        instance.fixedCost = instance.l1 * massOf(problem.source, geometry.strandedSources) +
                             instance.l2 * massOf(problem.target, geometry.strandedTargets);
    }

    void makeFeasible(const Instance& instance, const Iterate& iterate, const Totals& totals,
                      Certificate& certificate) const override
    {
        certificate.plan = iterate.plan;
        certificate.objective = totals.cost + instance.fixedCost +
                                instance.l1 * divergence(totals.rows, instance.a) +
                                instance.l2 * divergence(totals.cols, instance.b);
    }

    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& /*g*/) const override
    {
        Bound bound = feasiblePotentials(*instance.cost, f);
        const double shift = balancingShift(instance, logSumExp(logOf(instance.a) - bound.f / instance.l1),
                                            logSumExp(logOf(instance.b) - bound.g / instance.l2));
        bound.f += shift;
        bound.g -= shift;
        bound.value = unbalancedValue(instance, bound.f, bound.g);
        return bound;
    }

    /// At the optimum the marginals give the potentials, and late in a run these are the better.
    [[nodiscard]] std::optional<Vector> impliedPotentials(const Instance& instance,
                                                          const Totals& totals) const override
    {
        return instance.l1 * (logOf(instance.a) - logOf(totals.rows.max(1e-300)));
    }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactUnbalanced(instance);
    }
};

ParameterInfo penalty(const char* name, const char* symbol, const std::string& side, const char* title)
{
    const std::string help = "What it costs to create or destroy mass at the " + side +
                             ": the weight of a KL divergence. Large values approach plain transport.";
    ParameterInfo info = parameter::weight(name, symbol, 1.0, help.c_str());
    info.title = title;
    return info;
}

} // namespace

KindEntry unbalancedKind()
{
    return {{.id = "unbalanced",
             .title = "Unbalanced",
             .description = "Keeps the masses as given, and may create and destroy mass, at a price.",
             .parameters = {penalty("l1", "λ₁", "source", "Source"), penalty("l2", "λ₂", "target", "Target")},
             .jointName = "penalty",
             .keepsMasses = true},
            std::make_shared<Unbalanced>()};
}

} // namespace otlab
