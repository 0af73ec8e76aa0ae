#pragma once

#include "core/jobs/feed.h"
#include "core/jobs/frame_clock.h"
#include "core/jobs/job.h"

namespace otlab {

/// Drawing takes time from the solver. Which comes first depends on whether it is being timed or watched.
enum class Priority : std::uint8_t { Solver, Frames };

/// A job whose iterations can be watched, paused and paced.
template <class Snapshot>
class LiveJob {
public:
    using Update = Feed<Snapshot>::Update;
    /// It must give the observer to its solver.
    using Work = std::function<Job::Finish(const ObserverOf<Snapshot>&, const std::stop_token&)>;

    /// `show` is called on the GUI thread, for each frame in which something has happened.
    explicit LiveJob(std::function<void(const Update&)> show, Priority priority = Priority::Solver)
        : show_(std::move(show)),
          clock_([this] { pull(); },
                 [this, priority] { return priority == Priority::Frames || pacer_.holds(); })
    {
        QObject::connect(&job_, &Job::failed, [this] { end(); });
    }

    /// Supersedes earlier work.
    void start(Work work)
    {
        feed_ = std::make_shared<Feed<Snapshot>>();
        job_.start([this, work = std::move(work), feed = feed_](const std::stop_token& stop) {
            const auto observer = [&](ProgressOf<Snapshot>& progress) {
                feed->observe(progress, pacer_, stop);
            };
            return [this, finish = work(observer, stop)] {
                end();
                finish();
            };
        });
        clock_.start();
    }

    void abandon()
    {
        job_.abandon();
        end();
    }

    /// From the start until just before the result or the failure is delivered.
    [[nodiscard]] bool running() const { return feed_ != nullptr; }
    [[nodiscard]] Job& job() { return job_; }
    [[nodiscard]] Pacer& pacer() { return pacer_; }
    [[nodiscard]] FrameClock& clock() { return clock_; }

private:
    void pull()
    {
        if (const Update update = feed_->take(); update.iteration > 0)
            show_(update);
    }

    void end()
    {
        clock_.stop();
        feed_.reset();
    }

    std::function<void(const Update&)> show_;
    Pacer pacer_;
    FrameClock clock_;
    std::shared_ptr<Feed<Snapshot>> feed_;
    Job job_;
};

} // namespace otlab
