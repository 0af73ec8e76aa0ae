#include "otlab/solve.h"

#include "driver/referee.h"
#include "kernels/parallel.h"
#include "methods/catalog.h"
#include "plan/plan_data.h"

namespace otlab {

namespace {

/// One run: it steps the method, certifies when the referee says so, and keeps the best it has seen.
class Run final : public Progress {
public:
    Run(const Problem& problem, const Options& options, std::stop_token stop,
        Referee::Clock::time_point start)
        : problem_(problem), entry_(catalogEntry(options.method)),
          parameters_(entry_.info.completed(options.parameters)), instance_(problem), certifier_(instance_),
          method_(entry_.make(instance_, Settings(parameters_, instance_.unit))),
          referee_(options.stop, entry_.info.id == "exact", std::move(stop), start)
    {
    }

    Result toTheEnd(const Observer& observer)
    {
        const auto step = [this] {
            method_->step(referee_.iteration(), referee_.meter());
            return Referee::Signs{method_->finished(), entry_.info.biased ? method_->movement() : HUGE_VAL};
        };
        return resultOf(referee_.conduct(step, *this, observer));
    }

    [[nodiscard]] Index iteration() const override { return referee_.iteration(); }
    [[nodiscard]] const std::vector<Record>& history() const override { return referee_.history(); }
    [[nodiscard]] Plan iterate() const override { return planOf(method_->iterate().plan, instance_); }

    void certify() override
    {
        if (referee_.hasCurrentRecord())
            return;
        const Iterate iterate = method_->iterate();
        Certificate certificate = certifier_.certify(iterate);
        if (certificate.objective == HUGE_VAL) {
            // Until `exact` has routed all the mass, rounding may land on a forbidden pair.
            if (!certificate.plan || method_->finished())
                referee_.noteDivergence();
            return;
        }
        lastIterate_ = iterate.plan;
        record(std::move(certificate));
    }

private:
    void record(Certificate certificate)
    {
        if (certificate.bound.value == -HUGE_VAL && bound_.value == -HUGE_VAL)
            certificate.bound = certifier_.trivial().bound;
        if (certificate.bound.value > bound_.value)
            bound_ = std::move(certificate.bound);
        referee_.add({.objective = certificate.objective,
                      .lowerBound = bound_.value,
                      .gap = relativeGap(certificate.objective, bound_.value, instance_),
                      .marginalError = certificate.marginalError,
                      .kkt = certificate.kkt},
                     certificate.work);
        // A biased method is asked for its own answer, not for the luckiest plan on the way.
        if (!plan_ || certificate.objective <= objective_ || entry_.info.biased || method_->finished()) {
            plan_ = std::move(certificate.plan);
            objective_ = certificate.objective;
        }
    }

    Result resultOf(const Referee::Verdict& verdict)
    {
        if (!plan_) {
            Certificate fallback = certifier_.trivial();
            if (fallback.objective == HUGE_VAL)
                throw InputError("the run ended before it found a plan without forbidden pairs");
            record(std::move(fallback));
            lastIterate_ = plan_;
        }
        auto [f, g] = restoredPotentials(problem_, instance_, bound_.f, bound_.g);
        Result result{referee_.summary(verdict, objective_, relativeGap(objective_, bound_.value, instance_)),
                      planOf(plan_, instance_), planOf(lastIterate_, instance_), std::move(f), std::move(g)};
        result.method = entry_.info.id;
        result.parameters = parameters_;
        result.scale = instance_.scale;
        return result;
    }

    const Problem& problem_;
    const CatalogEntry& entry_;
    Parameters parameters_;
    Instance instance_;
    Certifier certifier_;
    std::unique_ptr<Method> method_;
    Referee referee_;
    CouplingPtr lastIterate_;
    CouplingPtr plan_;
    double objective_ = HUGE_VAL;
    Bound bound_;
};

} // namespace

Result solve(const Problem& problem, const Options& options, const Observer& observer, std::stop_token stop)
{
    const auto start = Referee::Clock::now();
    validate(problem, options);
    const kernels::ThreadLimit threads(options.threads);
    return Run(problem, options, std::move(stop), start).toTheEnd(observer);
}

} // namespace otlab
