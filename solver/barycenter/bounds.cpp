#include "barycenter/bounds.h"

#include "plan/rounding.h"

namespace otlab {

BarycenterPlans roundedPlans(const BarycenterParts& parts, const Vector& masses,
                             const std::vector<CouplingPtr>& exact)
{
    BarycenterPlans result{.masses = masses, .objective = 0};
    const Vector positive = masses.max(1e-300); // rounding divides by the rows, which may be empty too
    for (const auto& [instance, weight, gibbs, f] : parts) {
        const CouplingPtr plan = exact.empty() ? std::make_shared<GibbsCoupling>(gibbs, instance.cost)
                                               : exact[result.plans.size()];
        const Totals totals = plan->totals(Vector::Ones(instance.rows()), Vector::Ones(instance.cols()));
        // Past this, exp(phi + psi - s C) has too few digits left to be called feasible.
        const bool precise = gibbs.s * instance.scale < 1e11;
        if (!precise || !masses.allFinite() || !totals.rows.allFinite() || !totals.cols.allFinite())
            return {};
        const RoundedPlan part =
            rounded(plan, totals, positive, instance.b, instance.cost, !exact.empty(), false);
        result.plans.push_back(part.plan);
        result.feasible = result.feasible && part.feasible;
        result.objective += weight * part.cost;
        result.marginalError +=
            weight * ((totals.rows - masses).abs().sum() + (totals.cols - instance.b).abs().sum());
        result.work += totals.work + part.work;
    }
    return result;
}

BarycenterBound lowerBound(const BarycenterParts& parts, double objective)
{
    BarycenterBound bound{.value = 0};
    Vector excess = Vector::Zero(parts.front().instance.rows());
    for (const BarycenterPart& part : parts) {
        const Cost& cost = *part.instance.cost;
        if (!part.f.allFinite())
            return {};
        // A constant in f changes no bound, and a huge one would take its digits.
        bound.f.push_back(cTransform(cost, cTransform(cost.transposed(), part.f - part.f.maxCoeff())));
        excess += part.weight * bound.f.back();
        bound.work += 3 * cost.searchWork();
    }
    // Each f has grown, so giving up their excess leaves the old g feasible, and room for a larger one.
    for (std::size_t k = 0; k < parts.size(); ++k) {
        const Instance& instance = parts[k].instance;
        bound.f[k] -= excess;
        bound.value +=
            parts[k].weight * (cTransform(instance.cost->transposed(), bound.f[k]) * instance.b).sum();
    }
    // Costs are not negative, so zero potentials prove 0, without any noise of rounding.
    if (!(bound.value > 0 && bound.value < 2 * objective)) {
        bound.value = 0;
        for (Vector& f : bound.f)
            f.setZero();
    }
    return bound;
}

} // namespace otlab
