#pragma once

#include "core/jobs/live_job.h"
#include "core/runs/run_list.h"
#include "core/runs/run_status.h"

#include <QElapsedTimer>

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
    /// Puts a live run in the place of the last. If that is still going, it gets a moment to show something.
    void follow(const RunPtr& run);
    /// Takes the live run out of the list, and ends it.
    void dropLive();
    [[nodiscard]] RunPtr liveRun() const;
    /// Whether a live run waits to take the place of the active one.
    [[nodiscard]] bool hasSuccessor() const { return following_ != nullptr; }
    /// The active run ends with its best result so far, and the queued ones are removed.
    void stop();
    /// Drops the active run and replaces the list.
    void reset(std::vector<RunPtr> runs = {});

    /// Finds Run::optimum for the visible runs that lack it, in the background, once no run is being timed.
    void findOptima();

    /// Of the runs since it was last idle: from 0 to 1, by count and by the active run's gap.
    [[nodiscard]] double progress() const;
    /// The active run in a line.
    [[nodiscard]] QString status() const;

signals:
    void started(const otlab::RunPtr& run);
    void progressed(const otlab::RunPtr& run);
    void finished(const otlab::RunPtr& run);
    void ticked(); ///< each second of a long step, when status() changes
    void busyChanged(bool busy);

private:
    void startNext();
    void take(const Feed<Plan>::Update& update);
    void conclude();

    RunList list_;
    RunPtr active_;
    RunPtr following_;
    QElapsedTimer activeFor_;
    QTimer cutShort_;
    QTimer tick_;
    int quietSeconds_ = 0;
    int done_ = 0;
    std::vector<ReadyProblemPtr> unsolvable_; ///< `exact` has been tried on these, with no optimum so far
    bool wantsOptima_ = false;
    LiveJob<Plan> solving_;
    Job certifying_;
};

} // namespace otlab
