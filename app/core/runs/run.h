#pragma once

#include "core/inputs/inputs.h"
#include "otlab/solve.h"

namespace otlab {

/// What a study measures of a run, beyond its result.
struct Findings {
    struct Trace {
        QString name;
        std::vector<double> x;
        std::vector<double> y;
    };

    std::map<QString, double> figures;
    std::vector<Trace> traces;
};

/// What a study does in place of a bare solve().
using Procedure = std::function<Result(const PreparedProblem&, const Options&, const Observer&,
                                       const std::stop_token&, Findings&)>;

/// One method on one problem, from the queue to its result.
struct Run {
    enum class State : std::uint8_t { Queued, Running, Finished, Failed };

    struct Frame {
        Index iteration;
        Plan iterate;
    };

    struct Outcome {
        Result result;
        Findings findings;
    };
    using Task = std::function<Outcome(const Observer&, const std::stop_token&)>;

    Run(ReadyProblemPtr solved, Options chosen);

    /// Its work, which may be done on any thread.
    [[nodiscard]] Task task() const;
    void finish(Outcome outcome);
    void fail(const QString& message);

    /// "queued", "running", "failed", or the result's status.
    [[nodiscard]] QString status() const;
    /// The figures to show: the result's, or else the latest.
    [[nodiscard]] std::optional<Record> latest() const;
    /// Whether it is the same method on the same problem, and has not failed or been stopped.
    [[nodiscard]] bool covers(const Run& other) const;
    /// The value that a setting has in its sweep, or nothing.
    [[nodiscard]] QString setting(const QString& key) const;

    ReadyProblemPtr problem;
    Options options;
    Procedure procedure;
    std::shared_ptr<const Result> start; ///< an earlier answer to set out from
    QString name;
    int number = 0; ///< from 1, in its sweep or its list
    int color = 0;
    bool visible = true;
    bool isBeforeReload = false; ///< its files have changed since, and were read again
    bool live = false;           ///< nobody asked for it by name, so the next such run takes its place
    bool eased = false;          ///< it is paced to be watched
    std::vector<std::pair<QString, QString>> varied; ///< its place in a sweep

    State state = State::Queued;
    QString error;
    Index iteration = 0;
    std::vector<Record> history;
    Plan plan; ///< the latest iterate, and in the end the answer
    std::optional<Result> result;
    Findings findings;
    std::vector<Frame> frames;     ///< for replay; old runs give theirs up
    std::optional<double> optimum; ///< by `exact`, once it has been asked for
};

using RunPtr = std::shared_ptr<Run>;

/// By `exact`; nothing if that was stopped or did not converge.
std::optional<double> optimumOf(const ReadyProblem& problem, const std::stop_token& stop);

/// Copies that another thread may read while the runs go on.
std::vector<RunPtr> snapshotOf(const std::vector<RunPtr>& runs);

/// Such as "IPOT β=0.1": the method, its weight, and whatever else is not the default or is `varied`.
QString titleOf(const MethodInfo& info, const Parameters& parameters, const QStringList& varied = {});

/// What sets the run's problem apart from one on the same data, such as ", cityblock, ν=0.1".
/// Whatever its name has from a sweep is left out.
QString formulationUnlike(const Run& run, const Problem& other);

/// Throws the UsageError that solving any problem of this kind would.
void validateUsage(Kind kind, const Options& options);

/// Keeps snapshots of a run at widening intervals, within a budget of memory.
class Recorder {
public:
    void observe(const Progress& progress);
    std::vector<Run::Frame> take() { return std::move(frames_); }

private:
    std::vector<Run::Frame> frames_;
    double growth_ = 1.1;
    bool tooLarge_ = false;
};

} // namespace otlab
