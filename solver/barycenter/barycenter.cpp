#include "otlab/barycenter.h"

#include "barycenter/bounds.h"
#include "barycenter/on_line.h"
#include "barycenter/scaling.h"
#include "driver/driver.h"
#include "plan/plan_data.h"

#include <numeric>

namespace otlab {

namespace {

BarycenterParts partsOf(const BarycenterProblem& problem)
{
    std::vector<double> weights = problem.weights;
    weights.resize(problem.measures.size(), 1);
    const double total = std::reduce(weights.begin(), weights.end());
    Problem pair{.source = problem.measures.front(),
                 .metric = problem.metric,
                 .absolute = problem.absolute,
                 .parameters = problem.parameters};
    std::ranges::fill(pair.source.weights, 1);
    BarycenterParts parts;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        pair.target = problem.measures[k];
        parts.push_back({Instance(pair, Geometry(pair)), weights[k] / total});
    }
    return parts;
}

/// Nothing for `exact`.
std::optional<BarycenterScaling> methodFor(BarycenterParts& parts, const MethodInfo& info,
                                           const Settings& settings)
{
    if (info.id == "exact")
        return std::nullopt;
    if (info.biased)
        return BarycenterScaling(parts, settings.weight("epsilon"), 1, false);
    return BarycenterScaling(parts, settings.weight("beta"), settings.integer("inner"), true);
}

class BarycenterRun final : public Driver<std::vector<double>> {
public:
    BarycenterRun(const BarycenterProblem& problem, const Options& options, std::stop_token stop,
                  Referee::Clock::time_point start)
        : Driver(barycenterMethod(options.method), options, options.method == "exact", std::move(stop),
                 start),
          problem_(problem), parts_(partsOf(problem)),
          method_(methodFor(parts_, info(), settings(first().unit)))
    {
    }

    BarycenterResult toTheEnd(const ObserverOf<std::vector<double>>& observer)
    {
        // There is no answer to fall back on until the first step is done.
        const kernels::Deadline deadline([this] { return !history().empty() && referee().isOverdue(); });
        const Referee::Verdict verdict = drive(observer);
        if (best_.plans.empty())
            throw InputError("the first step of " + info().id + " is beyond double precision; use a larger " +
                             info().parameters.front().name);
        BarycenterResult result{summary(verdict, first().scale), problem_.measures.front()};
        if (result.status == Status::Stalled && method_ && !info().biased)
            result.reason += " IPOT-WB can circle with so long a step; try a larger beta.";
        result.barycenter.name = "the barycenter";
        result.barycenter.weights = restored(best_.masses);
        for (std::size_t k = 0; k < parts_.size(); ++k) {
            result.plans.push_back(planOf(best_.plans[k], parts_[k].instance));
            result.potentials.push_back(restored(bound_.f[k]));
        }
        return result;
    }

    [[nodiscard]] std::vector<double> iterate() const override
    {
        return restored(method_ ? method_->masses() : exact_.masses);
    }

private:
    Referee::Signs step() override
    {
        if (!method_) {
            exact_ = solveOnLine(parts_);
            return {.finished = true};
        }
        method_->step(iteration(), referee().meter());
        const double movement = info().biased && method_ ? method_->movement() : HUGE_VAL;
        // On a grid a certificate costs many steps, and the usual pace would miss the early ones.
        const Index certified = history().empty() ? 0 : history().back().iteration;
        return {.movement = movement, .milestone = iteration() >= 2 * certified + 20};
    }

    std::optional<Evidence> examine() override
    {
        const BarycenterPlans plans =
            roundedPlans(parts_, method_ ? method_->masses() : exact_.masses, exact_.plans);
        const BarycenterBound bound = lowerBound(parts_, plans.objective);
        if (!std::isfinite(plans.objective) || !std::isfinite(bound.value)) {
            referee().noteDivergence();
            return std::nullopt;
        }
        return Evidence{
            {.objective = plans.objective, .lowerBound = bound.value, .marginalError = plans.marginalError},
            plans.work + bound.work,
            [this, plans] { best_ = plans; },
            [this, bound] { bound_ = bound; },
            plans.feasible};
    }

    [[nodiscard]] double gapBetween(double objective, double bound) const override
    {
        return relativeGap(objective, bound, first());
    }
    [[nodiscard]] const Instance& first() const { return parts_.front().instance; }
    [[nodiscard]] std::vector<double> restored(const Vector& values) const
    {
        return first().sources->restored(values);
    }

    const BarycenterProblem& problem_;
    BarycenterParts parts_;
    std::optional<BarycenterScaling> method_;
    BarycenterPlans exact_;
    BarycenterPlans best_;
    BarycenterBound bound_;
};

} // namespace

BarycenterResult barycenter(const BarycenterProblem& problem, const Options& options,
                            const ObserverOf<std::vector<double>>& observer, std::stop_token stop)
{
    const auto start = Referee::Clock::now();
    validate(problem, options);
    return BarycenterRun(problem, options, std::move(stop), start).toTheEnd(observer);
}

} // namespace otlab
