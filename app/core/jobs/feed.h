#pragma once

#include "core/jobs/pacer.h"
#include "otlab/solve.h"

namespace otlab {

/// Carries a run's progress from the solving thread to the views, which pull it on a timer. The
/// solver takes a snapshot only when the last one has been taken, and never waits for drawing.
template <class Snapshot>
class Feed {
public:
    struct Update {
        Index iteration = 0;
        std::vector<Record> records; ///< those that are new
        std::optional<Snapshot> snapshot;
    };

    /// For the solving thread, after each iteration.
    void observe(ProgressOf<Snapshot>& progress, Pacer& pacer, const std::stop_token& stop)
    {
        const bool each = pacer.showsEach();
        if (each)
            progress.certify();
        std::optional<Snapshot> snapshot;
        if (wanted_.exchange(false) || each)
            snapshot = progress.iterate();
        {
            const std::scoped_lock lock(mutex_);
            const std::vector<Record>& history = progress.history();
            next_.iteration = progress.iteration();
            next_.records.insert(next_.records.end(), history.begin() + published_, history.end());
            published_ = std::ssize(history);
            if (snapshot)
                next_.snapshot = std::move(snapshot);
        }
        if (!each && pacer.paused())
            observe(progress, pacer, stop); // paused just now: show exactly where
        else
            pacer.wait(stop);
    }

    /// What has happened since the last call. An iteration of 0 means nothing has.
    Update take()
    {
        const std::scoped_lock lock(mutex_);
        wanted_ = true;
        return std::exchange(next_, {});
    }

private:
    std::mutex mutex_;
    std::atomic<bool> wanted_ = true;
    Update next_;
    Index published_ = 0;
};

} // namespace otlab
