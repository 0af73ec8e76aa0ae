#include "core/jobs/frame_clock.h"

#include <algorithm>
#include <ctime>

namespace otlab {

namespace {

constexpr int frameMilliseconds = 33;
constexpr double drawingShare = 0.05;

/// Painting comes later than the call that asks for it, so the thread's own clock is the measure.
double threadSeconds()
{
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return double(time.tv_sec) + 1e-9 * double(time.tv_nsec);
}

} // namespace

FrameClock::FrameClock(std::function<void()> frame, std::function<bool()> relaxed)
    : frame_(std::move(frame)), relaxed_(std::move(relaxed))
{
    timer_.setInterval(frameMilliseconds);
    QObject::connect(&timer_, &QTimer::timeout, [this] { tick(); });
}

void FrameClock::start()
{
    ownSeconds_ = threadSeconds();
    owed_ = 0;
    first_ = true;
    timer_.start();
}

void FrameClock::tick()
{
    constexpr double earned = drawingShare * frameMilliseconds / 1000;
    constexpr double mostOwed = 25 * earned; // however busy the user keeps the window, it moves
    const double now = threadSeconds();
    owed_ = std::clamp(owed_ + now - std::exchange(ownSeconds_, now), 0.0, mostOwed) - earned;
    if (std::exchange(first_, false) || owed_ <= 0 || relaxed_())
        frame_();
}

} // namespace otlab
