#include "otlab/barycenter.h"

#include "barycenter/bounds.h"
#include "barycenter/scaling.h"
#include "driver/referee.h"
#include "plan/plan_data.h"

#include <numeric>

namespace otlab {

namespace {

BarycenterParts partsOf(const BarycenterProblem& problem)
{
    std::vector<double> weights = problem.weights;
    weights.resize(problem.measures.size(), 1);
    const double total = std::reduce(weights.begin(), weights.end());
    Problem pair{.source = problem.measures.front(), .metric = problem.metric, .absolute = problem.absolute};
    std::ranges::fill(pair.source.weights, 1);
    BarycenterParts parts;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        pair.target = problem.measures[k];
        parts.push_back({Instance(pair), weights[k] / total});
    }
    return parts;
}

BarycenterScaling methodFor(BarycenterParts& parts, const MethodInfo& info, Parameters& parameters)
{
    const Settings settings(parameters, parts.front().instance.unit);
    if (info.biased)
        return {parts, settings.weight("epsilon"), 1, false};
    return {parts, settings.weight("beta"), settings.integer("inner"), true};
}

/// One run: it steps the method, certifies when the referee says so, and keeps the best it has seen.
class BarycenterRun final : public ProgressOf<std::vector<double>> {
public:
    BarycenterRun(const BarycenterProblem& problem, const Options& options, std::stop_token stop,
                  Referee::Clock::time_point start)
        : problem_(problem), info_(barycenterMethod(options.method)),
          parameters_(info_.completed(options.parameters)), parts_(partsOf(problem)),
          method_(methodFor(parts_, info_, parameters_)),
          referee_(options.stop, false, std::move(stop), start)
    {
    }

    BarycenterResult toTheEnd(const ObserverOf<std::vector<double>>& observer)
    {
        const auto step = [this] {
            method_.step(referee_.iteration(), referee_.meter());
            // On a grid a certificate costs many steps, and the usual pace would miss the early ones.
            const Index certified = history().empty() ? 0 : history().back().iteration;
            return Referee::Signs{.movement = info_.biased ? method_.movement() : HUGE_VAL,
                                  .milestone = iteration() >= 2 * certified + 20};
        };
        return resultOf(referee_.conduct(step, *this, observer));
    }

    [[nodiscard]] Index iteration() const override { return referee_.iteration(); }
    [[nodiscard]] const std::vector<Record>& history() const override { return referee_.history(); }
    [[nodiscard]] std::vector<double> iterate() const override { return restored(method_.masses()); }

    void certify() override
    {
        if (referee_.hasCurrentRecord())
            return;
        BarycenterPlans plans = roundedPlans(parts_, method_.masses());
        BarycenterBound bound = lowerBound(parts_);
        if (!std::isfinite(plans.objective) || !std::isfinite(bound.value)) {
            referee_.noteDivergence();
            return;
        }
        const double work = plans.work + bound.work;
        if (bound.value > bound_.value)
            bound_ = std::move(bound);
        referee_.add({.objective = plans.objective,
                      .lowerBound = bound_.value,
                      .gap = gapOf(plans.objective),
                      .marginalError = plans.marginalError},
                     work);
        if (plans.objective <= best_.objective || info_.biased)
            best_ = std::move(plans);
    }

private:
    [[nodiscard]] const Instance& first() const { return parts_.front().instance; }
    [[nodiscard]] double gapOf(double objective) const
    {
        return relativeGap(objective, bound_.value, first());
    }
    [[nodiscard]] std::vector<double> restored(const Vector& values) const
    {
        return first().sources->restored(values);
    }

    BarycenterResult resultOf(const Referee::Verdict& verdict)
    {
        if (best_.plans.empty())
            throw InputError("the first step of " + info_.id + " is beyond double precision; use a larger " +
                             info_.parameters.front().name);
        BarycenterResult result{referee_.summary(verdict, best_.objective, gapOf(best_.objective)),
                                problem_.measures.front()};
        if (result.status == Status::Stalled && !info_.biased)
            result.reason += " IPOT-WB can circle with so long a step; try a larger beta.";
        result.method = info_.id;
        result.parameters = parameters_;
        result.scale = first().scale;
        result.barycenter.name = "the barycenter";
        result.barycenter.weights = restored(best_.masses);
        for (std::size_t k = 0; k < parts_.size(); ++k) {
            result.plans.push_back(planOf(best_.plans[k], parts_[k].instance));
            result.potentials.push_back(restored(bound_.f[k]));
        }
        return result;
    }

    const BarycenterProblem& problem_;
    const MethodInfo& info_;
    Parameters parameters_;
    BarycenterParts parts_;
    BarycenterScaling method_;
    Referee referee_;
    BarycenterPlans best_;
    BarycenterBound bound_;
};

} // namespace

BarycenterResult barycenter(const BarycenterProblem& problem, const Options& options,
                            const ObserverOf<std::vector<double>>& observer, std::stop_token stop)
{
    const auto start = Referee::Clock::now();
    validate(problem, options);
    const kernels::ThreadLimit threads(options.threads);
    return BarycenterRun(problem, options, std::move(stop), start).toTheEnd(observer);
}

} // namespace otlab
