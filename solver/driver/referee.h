#pragma once

#include "methods/method.h"
#include "otlab/solve.h"

#include <atomic>
#include <chrono>

namespace otlab {

/// Decides when a run takes a certificate, and when and why it ends. It knows nothing of plans.
class Referee {
public:
    using Clock = std::chrono::steady_clock;

    /// What `exact` promises, and how far rounding may put a bound above the objective.
    static constexpr double exactGap = 1e-9;

    struct Verdict {
        Status status;
        std::string reason;
    };

    /// What the method says of itself after a step.
    struct Signs {
        bool finished = false;
        double movement = HUGE_VAL;
        bool milestone = false; ///< it wants a certificate, whatever that costs
    };

    /// With `endsByItself`, only limits apply until the method has finished.
    Referee(const StopRules& rules, bool endsByItself, std::stop_token stop, Clock::time_point start);
    Referee(const Referee&) = delete;
    Referee& operator=(const Referee&) = delete;
    ~Referee() = default;

    [[nodiscard]] Meter& meter() { return meter_; }
    [[nodiscard]] Index iteration() const { return iteration_; }
    [[nodiscard]] double seconds() const;
    [[nodiscard]] const std::vector<Record>& history() const { return history_; }
    [[nodiscard]] bool hasCurrentRecord() const;

    void countStep() { ++iteration_; }
    [[nodiscard]] bool wantsCertificate(const Signs& signs) const;
    [[nodiscard]] std::optional<Verdict> verdict(const Signs& signs) const;
    /// A stop that was asked for, or a limit on time or inner iterations that was reached.
    [[nodiscard]] std::optional<Verdict> interruption() const;
    /// Whether a step has had its chance to end in good order after a stop or the time limit. Any
    /// thread of a loop may ask.
    [[nodiscard]] bool isOverdue() const;
    /// Runs `pause` with the clock stopped.
    void untimed(const std::function<void()>& pause);

    /// Stamps a record with the counters and the time, and adds it. `work` is what it took. One with a
    /// `flaw`, which is a sentence, ends no run in success.
    void add(Record record, double work, std::string flaw);
    /// One from within the step in hand. It joins the history in the summary.
    void addInner(Record record);
    /// The iterate is not finite, so there is nothing to record.
    void noteDivergence() { diverged_ = true; }

    /// All of a summary but the method, for an answer with this objective and gap. There must be a record.
    [[nodiscard]] Summary summary(const Verdict& verdict, double objective, double gap) const;

private:
    [[nodiscard]] bool settled(const Signs& signs) const;
    [[nodiscard]] bool stopsEarly() const;
    [[nodiscard]] bool stalled() const;

    StopRules rules_;
    bool endsByItself_;
    std::stop_token stop_;
    Clock::time_point start_;
    Meter meter_;
    Index iteration_ = 0;
    std::vector<Record> history_;
    std::vector<Record> innerRecords_;
    double certificateWork_ = 0;
    double lastCertificateWork_ = 0;
    double workAtCertificate_ = 0;
    std::optional<Clock::time_point> pausedAt_;
    mutable std::atomic<double> stopSeenAt_ = HUGE_VAL;
    bool diverged_ = false;
    std::string flaw_; ///< of the last record
};

/// Throws UsageError for a stop rule or a number of threads that is out of range.
void validateLimits(const Options& options);

} // namespace otlab
