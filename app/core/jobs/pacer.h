#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

namespace otlab {

/// Holds a solver between iterations: for a pause, a single step, or a pace that can be watched.
class Pacer {
public:
    void setPaused(bool paused);
    /// Pauses, after letting one more iteration through.
    void step();
    /// In iterations per second; 0 is full speed.
    void setPace(double pace);
    /// Slow at first and ever faster, as the plan changes ever less: a run of any length takes a few seconds.
    /// Any other pace ends it.
    void setEased(bool eased);

    [[nodiscard]] bool paused() const { return paused_; }
    /// Whether wait() may block.
    [[nodiscard]] bool holds() const { return paused_ || pace_ > 0 || eased_; }
    /// Whether the iterations come slowly enough that each is seen.
    [[nodiscard]] bool showsEach() const { return paused_ || (pace_ > 0 && pace_ <= 30); }

    /// For the solving thread, after each iteration.
    void wait(const std::stop_token& stop);

private:
    using Clock = std::chrono::steady_clock;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::atomic<bool> paused_ = false;
    std::atomic<double> pace_ = 0;
    std::atomic<bool> eased_ = false;
    double easedSteps_ = 0;
    int steps_ = 0;
    Clock::time_point lastRelease_;
};

} // namespace otlab
