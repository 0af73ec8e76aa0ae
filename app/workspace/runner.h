#pragma once

#include "workspace/live_job.h"
#include "workspace/run_list.h"

namespace otlab {

/// Works through the queued runs of a list in the background. One that fails does not stop the rest.
class Runner : public QObject {
    Q_OBJECT

public:
    explicit Runner(QObject* parent = nullptr);

    [[nodiscard]] RunList& list() { return list_; }
    [[nodiscard]] const RunList& list() const { return list_; }
    [[nodiscard]] Pacer& pacer() { return solving_.pacer(); }
    [[nodiscard]] FrameClock& clock() { return solving_.clock(); }
    [[nodiscard]] const RunPtr& active() const { return active_; }

    void enqueue(const std::vector<RunPtr>& runs);
    /// The active run ends with its best result so far, and the queued ones are removed.
    void stop();
    /// Drops the active run and replaces the list.
    void reset(std::vector<RunPtr> runs = {});

    /// Finds Run::optimum for the visible runs that lack it, in the background.
    void findOptima();

    /// Of the runs since it was last idle: from 0 to 1, by count and by the active run's gap.
    [[nodiscard]] double progress() const;

signals:
    void started(const otlab::RunPtr& run);
    void progressed(const otlab::RunPtr& run);
    void finished(const otlab::RunPtr& run);
    void busyChanged(bool busy);

private:
    void startNext();
    void take(const Feed<Plan>::Update& update);
    void conclude();

    RunList list_;
    RunPtr active_;
    int done_ = 0;
    std::vector<CasePtr> unsolvable_; ///< `exact` did not converge on these
    LiveJob<Plan> solving_;
    Job certifying_;
};

/// How far a run has come, from 0 to 1: by its gap on a log scale, or by its nearest limit.
double progressOf(const std::vector<Record>& history, Index iteration, const StopRules& rules);

/// Such as "IPOT β=0.1 · iteration 1,240 · gap 3.1e-5 · 0.4 s".
QString statusLine(const QString& name, Index iteration, const std::optional<Record>& record,
                   const Summary* summary);
QString statusLine(const Run& run);

} // namespace otlab
