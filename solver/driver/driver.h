#pragma once

#include "driver/referee.h"
#include "kernels/parallel.h"

namespace otlab {

/// The loop of every run. It steps, certifies when the referee says so, shows the observer, and keeps the
/// best plan and the best bound. What is stepped and certified is up to the class that derives from it.
template <class Snapshot>
class Driver : public ProgressOf<Snapshot> {
public:
    [[nodiscard]] Index iteration() const final { return referee_.iteration(); }
    [[nodiscard]] const std::vector<Record>& history() const final { return referee_.history(); }

    void certify() final
    {
        if (referee_.hasCurrentRecord())
            return;
        if (const auto evidence = examine())
            record(*evidence);
    }

protected:
    /// What one certificate found.
    struct Evidence {
        Record figures; ///< without the counters and the gap
        double work = 0;
        std::function<void()> keepPlan; ///< called if it is the one to return
        std::function<void()> keepBound;
        bool feasible = false;   ///< the plan has passed the check of its constraints
        bool definitive = false; ///< the plan replaces any earlier one
    };

    Driver(const MethodInfo& info, const Options& options, bool endsByItself, std::stop_token stop,
           Referee::Clock::time_point start)
        : info_(info), parameters_(info.completed(options.parameters)), threads_(options.threads),
          referee_(options.stop, endsByItself, std::move(stop), start)
    {
    }

    /// One outer step.
    virtual Referee::Signs step() = 0;
    /// Nothing, if the iterate allows no certificate.
    virtual std::optional<Evidence> examine() = 0;
    /// Negative, if the bound is above the objective.
    [[nodiscard]] virtual double gapBetween(double objective, double bound) const = 0;

    /// Without `certifiesOnTheWay`, only the last iterate gets a certificate.
    Referee::Verdict drive(const ObserverOf<Snapshot>& observer, bool certifiesOnTheWay = true)
    {
        try {
            for (;;) {
                referee_.meter().beginStep();
                const Referee::Signs signs = step();
                referee_.countStep();
                if (certifiesOnTheWay ? referee_.wantsCertificate(signs)
                                      : signs.finished || referee_.verdict(signs))
                    certify();
                if (observer) {
                    const kernels::Deadline none({});
                    referee_.untimed([&] { observer(*this); });
                }
                if (auto reached = referee_.verdict(signs))
                    return std::move(*reached);
            }
        } catch (const kernels::Interrupted&) {
            return referee_.interruption().value_or(Referee::Verdict{Status::Cancelled});
        }
    }

    void record(const Evidence& evidence)
    {
        Record figures = evidence.figures;
        // A biased method is asked for its own answer, not for the luckiest plan on the way.
        const bool isBetter = figures.objective <= objective_ || info_.biased || evidence.definitive;
        if (!feasible_ || (evidence.feasible && isBetter)) {
            feasible_ = evidence.feasible;
            objective_ = figures.objective;
            evidence.keepPlan();
        }
        if (figures.lowerBound > bound_ || (isBoundRefuted() && figures.lowerBound > -HUGE_VAL)) {
            bound_ = figures.lowerBound;
            evidence.keepBound();
        }
        figures.lowerBound = bound_;
        figures.gap = gapOf(figures.objective, bound_);
        referee_.add(
            figures, evidence.work,
            !evidence.feasible
                ? "The plan misses the mass of a light point, by rounding error or for lack of allowed pairs."
            : isBoundRefuted() ? "Rounding error puts the bound above the objective, so it proves nothing."
                               : "");
    }

    /// A bound that is above the objective by more than rounding is off by that much, so its gap is not 0.
    [[nodiscard]] double gapOf(double objective, double bound) const
    {
        const double gap = gapBetween(objective, bound);
        return gap < -Referee::exactGap ? -gap : std::max(gap, 0.0);
    }

    /// There must be a record.
    [[nodiscard]] Summary summary(const Referee::Verdict& verdict, double scale) const
    {
        Summary result = referee_.summary(verdict, objective_, gapOf(objective_, bound_));
        result.method = info_.id;
        result.parameters = parameters_;
        result.scale = scale;
        return result;
    }

    [[nodiscard]] Referee& referee() { return referee_; }
    [[nodiscard]] const MethodInfo& info() const { return info_; }
    [[nodiscard]] Settings settings(double unit) { return {parameters_, unit}; }

private:
    [[nodiscard]] bool isBoundRefuted() const { return gapBetween(objective_, bound_) < -Referee::exactGap; }

    const MethodInfo& info_;
    Parameters parameters_;
    kernels::ThreadLimit threads_;
    Referee referee_;
    double objective_ = HUGE_VAL;
    double bound_ = -HUGE_VAL;
    bool feasible_ = false;
};

} // namespace otlab
