#include "otlab/solve.h"

#include "driver/driver.h"
#include "driver/prepared.h"
#include "kinds/kind.h"
#include "methods/catalog.h"
#include "otlab/internal/one_certificate.h"
#include "plan/plan_data.h"

namespace otlab {

namespace {

/// One method on one problem.
class TransportRun final : public Driver<Plan> {
public:
    TransportRun(PreparedProblem::Data& prepared, const Options& options, std::stop_token stop,
                 Referee::Clock::time_point began, const Result* start, bool withKkt)
        : Driver(method(options.method), options, catalogEntry(options.method).endsByItself, std::move(stop),
                 began),
          problem_(*prepared.problem), deadline_([this] { return referee().isOverdue(); }),
          instance_(prepared.instance()), certifier_(*instance_, withKkt && describe(problem_.kind).hasKkt),
          kktLimit_(catalogEntry(options.method).endsByItself ? std::nullopt : options.stop.kkt),
          start_(start)
    {
        if (options.recordsInnerSteps)
            referee().meter().setWatcher([this](const CouplingPtr& plan) { recordInnerStep(plan); });
    }

    Result toTheEnd(const Observer& observer, bool certifiesOnTheWay)
    {
        const Referee::Verdict verdict = drive(observer, certifiesOnTheWay);
        if (!plan_) {
            const kernels::Deadline none({});
            Certificate fallback = certifier_.trivial(method_ ? method_->salvage() : nullptr);
            if (fallback.objective == HUGE_VAL && problem_.costs &&
                std::ranges::max(problem_.costs->values) == HUGE_VAL)
                throw InputError("the run ended before it found a plan without forbidden pairs");
            lastIterate_ = fallback.plan;
            record(evidenceOf(fallback, true));
        }
        Summary result = summary(verdict, instance_->scale);
        if (!std::isfinite(result.last.objective) || !std::isfinite(result.last.lowerBound))
            throw InputError("the objective overflows; use smaller costs or masses");
        auto [f, g] = restoredPotentials(problem_, *instance_, bound_.f, bound_.g);
        return {std::move(result),
                planOf(plan_, *instance_),
                planOf(lastIterate_, *instance_),
                std::move(f),
                std::move(g),
                transportCost_,
                moved_};
    }

    [[nodiscard]] Plan iterate() const override
    {
        return planOf(instance_->kind->presented(*instance_, method_->iterate().plan), *instance_);
    }

private:
    Referee::Signs step() override
    {
        if (!method_) {
            method_ = catalogEntry(info().id).make(*instance_, settings(instance_->unit));
            if (const auto start = start_ ? warmStartFrom(*start_, *instance_) : std::nullopt)
                method_->startFrom(*start);
        }
        method_->step(iteration(), referee().meter());
        return {method_->finished(), info().biased ? method_->movement() : HUGE_VAL,
                kktLimit_ && certifier_.passesKkt(method_->iterate(), *kktLimit_)};
    }

    std::optional<Evidence> examine() override
    {
        const Iterate iterate = method_->iterate();
        Certificate certificate = certifier_.certify(iterate);
        if (certificate.objective == HUGE_VAL) {
            // Until `exact` has routed all the mass, rounding may land on a forbidden pair.
            if (!certificate.plan || method_->finished())
                referee().noteDivergence();
            return std::nullopt;
        }
        if (certificate.bound.value == -HUGE_VAL && bound_.value == -HUGE_VAL)
            certificate.bound = certifier_.trivial().bound;
        lastIterate_ = instance_->kind->presented(*instance_, iterate.plan);
        return evidenceOf(certificate, method_->finished());
    }

    /// It is neither timed nor a candidate for the answer, so the run goes as it would without it.
    void recordInnerStep(const CouplingPtr& plan)
    {
        Certificate certificate;
        referee().untimed([&] {
            const Totals totals =
                plan->totals(Vector::Ones(instance_->rows()), Vector::Ones(instance_->cols()));
            if (totals.rows.allFinite() && totals.cols.allFinite())
                instance_->kind->makeFeasible(*instance_, {plan}, totals, certificate);
        });
        const double bound = std::isfinite(bound_.value) ? bound_.value : certifier_.trivial().bound.value;
        if (std::isfinite(certificate.objective))
            referee().addInner({.objective = certificate.objective,
                                .lowerBound = bound,
                                .gap = gapOf(certificate.objective, bound),
                                .marginalError = certificate.marginalError});
    }

    Evidence evidenceOf(Certificate& certificate, bool definitive)
    {
        return {{.objective = certificate.objective,
                 .lowerBound = certificate.bound.value,
                 .marginalError = certificate.marginalError,
                 .kkt = certificate.kkt},
                certificate.work,
                [this, kept = std::tuple(certificate.plan, certificate.transportCost, certificate.moved)] {
                    std::tie(plan_, transportCost_, moved_) = kept;
                },
                [this, bound = std::move(certificate.bound)] { bound_ = bound; },
                certificate.feasible,
                definitive};
    }

    [[nodiscard]] double gapBetween(double objective, double bound) const override
    {
        return relativeGap(objective, bound, *instance_);
    }

    const Problem& problem_;
    kernels::Deadline deadline_;
    std::shared_ptr<const Instance> instance_;
    Certifier certifier_;
    std::optional<double> kktLimit_; ///< if the run ends at it
    const Result* start_;
    std::unique_ptr<Method> method_;
    CouplingPtr lastIterate_;
    CouplingPtr plan_;
    double transportCost_ = 0;
    double moved_ = 0;
    Bound bound_;
};

/// For one run, which the problem outlives, so that it need not be copied.
PreparedProblem::Data borrowed(const Problem& problem)
{
    return {std::shared_ptr<const Problem>(std::shared_ptr<void>(), &problem),
            std::make_shared<PreparedProblem::Data::Shared>()};
}

Result run(PreparedProblem::Data& prepared, const Options& options, const Observer& observer,
           std::stop_token stop, const Result* start = nullptr, bool certifiesOnTheWay = true)
{
    const auto began = Referee::Clock::now();
    validate(*prepared.problem, options);
    return TransportRun(prepared, options, std::move(stop), began, start,
                        certifiesOnTheWay || options.stop.kkt)
        .toTheEnd(observer, certifiesOnTheWay);
}

} // namespace

Result PreparedProblem::solve(const Options& options, const Observer& observer, std::stop_token stop,
                              const Result* start) const
{
    return run(*data_, options, observer, std::move(stop), start);
}

Result solve(const Problem& problem, const Options& options, const Observer& observer, std::stop_token stop)
{
    PreparedProblem::Data prepared = borrowed(problem);
    return run(prepared, options, observer, std::move(stop));
}

Result solveWithOneCertificate(const Problem& problem, const Options& options, std::stop_token stop)
{
    PreparedProblem::Data prepared = borrowed(problem);
    return run(prepared, options, {}, std::move(stop), nullptr, false);
}

} // namespace otlab
