#include "formula/plan_formula.h"

#include "driver/prepared.h"
#include "plan/gibbs.h"
#include "plan/patched.h"
#include "plan/plan_data.h"

#include <algorithm>

namespace otlab {

namespace {

void require(bool holds)
{
    if (!holds)
        throw InputError("a plan's formula does not fit its problem");
}

Vector kept(const std::vector<double>& values, const Numbering& numbering, double least, double most)
{
    require(values.size() == numbering.slot.size());
    Vector result = Eigen::Map<const Vector>(values.data(), std::ssize(values))(numbering.original);
    require((result >= least && result <= most).all());
    return result;
}

Index slotOf(Index point, const Numbering& numbering)
{
    require(point >= 0 && point < std::ssize(numbering.slot) && numbering.slot[point] >= 0);
    return numbering.slot[point];
}

} // namespace

std::optional<PlanFormula> formulaOf(const Plan& plan)
{
    const Plan::Data* data = plan.data();
    if (!data)
        return std::nullopt;
    const auto* patched = dynamic_cast<const PatchedCoupling*>(data->coupling.get());
    const auto* entropic =
        dynamic_cast<const GibbsCoupling*>((patched ? patched->base : data->coupling).get());
    const Gibbs* gibbs = entropic ? entropic->formula() : nullptr;
    if (!gibbs)
        return std::nullopt;

    const Numbering& sources = *data->sources;
    const Numbering& targets = *data->targets;
    PlanFormula formula{gibbs->s, sources.restored(gibbs->phi), targets.restored(gibbs->psi)};
    if (patched) {
        formula.x = sources.restored(patched->x);
        formula.y = targets.restored(patched->y);
        for (const auto& [i, j, mass] : patched->patch.flows())
            formula.patch.push_back({sources.original[i], targets.original[j], mass});
    }
    return formula;
}

Plan planOf(const PlanFormula& formula, const PreparedProblem& problem)
{
    constexpr double largest = std::numeric_limits<double>::max();
    const auto posed = problem.data().instance();
    const Instance& instance = *posed;
    const Numbering& sources = *instance.sources;
    const Numbering& targets = *instance.targets;
    require(instance.massUnit == 1 && instance.rows() == std::ssize(sources.original) &&
            instance.cols() == std::ssize(targets.original));
    require(formula.s > 0 && formula.s <= largest);
    CouplingPtr coupling =
        std::make_shared<GibbsCoupling>(Gibbs{instance.cost, kept(formula.phi, sources, -HUGE_VAL, largest),
                                              kept(formula.psi, targets, -HUGE_VAL, largest), formula.s},
                                        instance.cost);
    if (!formula.x.empty()) {
        std::vector<Flow> patch;
        for (const auto& [source, target, mass] : formula.patch) {
            require(mass >= 0 && mass <= largest);
            patch.push_back({slotOf(source, sources), slotOf(target, targets), mass});
        }
        coupling = std::make_shared<PatchedCoupling>(coupling, kept(formula.x, sources, 0, largest),
                                                     kept(formula.y, targets, 0, largest),
                                                     SparseCoupling(std::move(patch), instance.cost));
    }
    Plan plan = planOf(std::move(coupling), instance);
    require(plan.data()->totals().rows.allFinite());
    return plan;
}

} // namespace otlab
