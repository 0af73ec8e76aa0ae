#include "core/jobs/pacer.h"

namespace otlab {

void Pacer::setPaused(bool paused)
{
    const std::scoped_lock lock(mutex_);
    paused_ = paused;
    steps_ = 0;
    changed_.notify_all();
}

void Pacer::step()
{
    const std::scoped_lock lock(mutex_);
    steps_ += paused_ ? 1 : 0;
    paused_ = true;
    changed_.notify_all();
}

void Pacer::setPace(double pace)
{
    const std::scoped_lock lock(mutex_);
    pace_ = pace;
    eased_ = false;
    changed_.notify_all();
}

void Pacer::setEased(bool eased)
{
    const std::scoped_lock lock(mutex_);
    eased_ = eased && pace_ == 0;
    easedSteps_ = 0;
    changed_.notify_all();
}

void Pacer::wait(const std::stop_token& stop)
{
    if (!holds())
        return;
    std::unique_lock lock(mutex_);
    if (const double chosen = pace_, pace = eased_ ? 6 + 1.3 * easedSteps_++ : chosen; pace > 0) {
        const auto period =
            std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(1 / pace));
        const auto due = std::max(
            lastRelease_ + period,
            Clock::now() - std::max<Clock::duration>(period, std::chrono::milliseconds(eased_ ? 5 : 0)));
        changed_.wait_until(lock, stop, due, [&] { return paused_ || pace_ != chosen; });
        lastRelease_ = std::min(due, Clock::now());
    }
    changed_.wait(lock, stop, [this] { return !paused_ || steps_ > 0; });
    steps_ = std::max(0, steps_ - 1);
}

} // namespace otlab
