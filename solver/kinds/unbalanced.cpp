#include "costs/slack_search.h"
#include "exact/exact.h"
#include "kinds/kind.h"
#include "methods/parameter_builders.h"
#include "plan/marginals.h"
#include "plan/patched.h"

namespace otlab {

namespace {

double massOf(const Measure& measure, const std::vector<Index>& points)
{
    return Eigen::Map<const Vector>(measure.weights.data(), measure.size())(points).sum();
}

/// A pair for point i of the held side, on which the plan has put nothing. Without a matrix, any will do.
Index partnerOf(const Cost& cost, Index i)
{
    Index j = i * cost.cols() / cost.rows();
    if (Vector scratch; !cost.hasPoints())
        cost.row(i, scratch).minCoeff(&j);
    return j;
}

/// The plan with the rows, or the columns, scaled to their masses.
CouplingPtr held(const Instance& instance, const CouplingPtr& plan, const Totals& totals)
{
    const bool rows = std::isinf(instance.l1);
    const Vector& wanted = rows ? instance.a : instance.b;
    const Vector& present = rows ? totals.rows : totals.cols;
    Vector factors = (present > 1e-200 * wanted).select(wanted / present, 0);
    if ((factors - 1).abs().maxCoeff() < 1e-14)
        return plan;
    std::vector<Flow> patch;
    for (Index k = 0; k < wanted.size(); ++k) {
        if (factors[k] == 0)
            patch.push_back(rows ? Flow{k, partnerOf(*instance.cost, k), wanted[k]}
                                 : Flow{partnerOf(instance.cost->transposed(), k), k, wanted[k]});
    }
    Vector ones = Vector::Ones(rows ? instance.cols() : instance.rows());
    return std::make_shared<PatchedCoupling>(plan, rows ? factors : ones, rows ? ones : factors,
                                             SparseCoupling(std::move(patch), instance.cost));
}

/// An infinite penalty is a constraint that holds, and costs nothing.
double priceOf(double penalty, double amount)
{
    return std::isinf(penalty) ? 0 : penalty * amount;
}

/// A pair on its own would carry exp((l1 log a + l2 log b - C) / (l1 + l2)), which a negative cost can take
/// beyond any number.
void requireFiniteOptimum(const Instance& instance)
{
    constexpr double largestLog = 600;
    const double l = instance.l1 + instance.l2;
    if (instance.scale / l + std::log(std::max(instance.a.maxCoeff(), instance.b.maxCoeff())) < largestLog ||
        std::isinf(l))
        return;
    const Vector least = cTransform(*instance.cost, instance.l2 * logOf(instance.b));
    const double logMass = (instance.l1 * logOf(instance.a) - least).maxCoeff() / l;
    if (logMass > largestLog)
        throw InputError(
            "the optimum overflows: negative costs outweigh the penalties, so that it would create a mass of exp(" +
            toText(std::round(logMass)) + "); use larger penalties, or costs that are not negative");
}

/// min <C,X> + l1 KL(X1|a) + l2 KL(X'1|b). Every plan is feasible, unless a side is held.
class Unbalanced final : public KindRules {
public:
    void validate(const Problem& problem) const override
    {
        if (std::isinf(problem.sourcePenalty) && std::isinf(problem.targetPenalty))
            throw UsageError(
                "only one penalty can be inf; to hold both sides, use plain or partial transport");
    }

    void pose(const Problem& problem, const Geometry& geometry, Instance& instance) const override
    {
        instance.l1 = problem.sourcePenalty * instance.unit;
        instance.l2 = problem.targetPenalty * instance.unit;
        if (std::isinf(instance.l1))
            requireNone(geometry.strandedSources, "source");
        if (std::isinf(instance.l2))
            requireNone(geometry.strandedTargets, "target");
        if (problem.costs)
            requireFiniteOptimum(instance);
        instance.fixedCost = priceOf(instance.l1, massOf(problem.source, geometry.strandedSources)) +
                             priceOf(instance.l2, massOf(problem.target, geometry.strandedTargets));
    }

    void makeFeasible(const Instance& instance, const Iterate& iterate, const Totals& totals,
                      Certificate& certificate) const override
    {
        certificate.plan =
            std::isinf(instance.l1 + instance.l2) ? held(instance, iterate.plan, totals) : iterate.plan;
        const Totals sums =
            certificate.plan == iterate.plan
                ? totals
                : certificate.plan->totals(Vector::Ones(instance.rows()), Vector::Ones(instance.cols()));
        certificate.objective = sums.cost + instance.fixedCost +
                                priceOf(instance.l1, divergence(sums.rows, instance.a)) +
                                priceOf(instance.l2, divergence(sums.cols, instance.b));
        certificate.transportCost = sums.cost;
        certificate.moved = sums.rows.sum();
        certificate.feasible = (instance.l1 < HUGE_VAL || matches(sums.rows, instance.a)) &&
                               (instance.l2 < HUGE_VAL || matches(sums.cols, instance.b));
    }

    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& /*g*/) const override
    {
        // Past this a source adds nothing to the bound, but would hold the targets down, or take their
        // digits.
        constexpr double mostPenalties = 50;
        Bound bound = feasiblePotentials(instance, f.min(mostPenalties * instance.l1));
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
        if (std::isinf(instance.l1))
            return std::nullopt;
        return instance.l1 * (logOf(instance.a) - logOf(totals.rows.max(1e-300)));
    }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactUnbalanced(instance);
    }
};

ParameterInfo penalty(const char* name, const char* symbol, const std::string& side, const char* title)
{
    const std::string help =
        "What it costs to create or destroy mass at the " + side +
        ": the weight of a KL divergence. Large values approach plain transport, and inf holds this side exactly.";
    ParameterInfo info = parameter::weight(name, symbol, 1.0, help.c_str());
    info.title = title;
    info.form = "a number above 0, or inf";
    info.accepts = [](std::string_view text) { return text == "inf"; };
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
