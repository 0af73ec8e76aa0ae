#pragma once

#include "otlab/solve.h"
#include "workspace/inputs.h"

namespace otlab {

/// One method on one problem, from the queue to its result.
struct Run {
    enum class State : std::uint8_t { Queued, Running, Finished, Failed };

    struct Frame {
        Index iteration;
        Plan iterate;
    };

    Run(CasePtr solved, Options chosen);

    /// Takes a finished solve's result.
    void finish(Result solved);
    void fail(const QString& message);

    /// "queued", "running", "failed", or the result's status.
    [[nodiscard]] QString status() const;
    /// The figures to show: the result's, or else the latest.
    [[nodiscard]] std::optional<Record> latest() const;

    CasePtr problem;
    Options options;
    QString name;
    int color = 0;
    bool visible = true;
    std::vector<std::pair<QString, QString>> varied; ///< its place in a sweep

    State state = State::Queued;
    QString error;
    Index iteration = 0;
    std::vector<Record> history;
    Plan plan; ///< the latest iterate, and in the end the answer
    std::optional<Result> result;
    std::vector<Frame> frames;     ///< for replay; old runs give theirs up
    std::optional<double> optimum; ///< by `exact`, once it has been asked for
};

using RunPtr = std::shared_ptr<Run>;

/// Such as "IPOT β=0.1": the method, its weight, and whatever else is not the default.
QString titleOf(const MethodInfo& info, const Parameters& parameters);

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
