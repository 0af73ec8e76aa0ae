#pragma once

#include <QTimer>
#include <functional>

namespace otlab {

/// Calls for frames during a run: 30 a second if they are cheap, and otherwise so seldom that they
/// take a small share of the time. A thread that draws holds up all of the solver's threads.
class FrameClock {
public:
    /// While `relaxed` says so, the solver has time to spare and every frame is drawn.
    FrameClock(std::function<void()> frame, std::function<bool()> relaxed);

    void start();
    void stop() { timer_.stop(); }
    /// Adds time that the last frame took on another thread.
    void charge(double seconds) { owed_ += seconds; }

private:
    void tick();

    std::function<void()> frame_;
    std::function<bool()> relaxed_;
    QTimer timer_;
    double ownSeconds_ = 0;
    double owed_ = 0;
    bool first_ = false; ///< the first frame is never put off
};

} // namespace otlab
