#include "core/jobs/job.h"

#include "io/files.h"

namespace otlab {

QString messageOf(const std::exception& error)
{
    if (dynamic_cast<const std::bad_alloc*>(&error))
        return "there is not enough memory for this; use fewer points, or a method that holds a sparse plan";
    return QString::fromUtf8(error.what());
}

Job::Job(QObject* parent) : QObject(parent)
{
    timer_.setInterval(4);
    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &Job::deliver);
}

Job::~Job()
{
    abandon();
}

void Job::start(Work work)
{
    abandon();
    enqueue(std::move(work));
}

void Job::follow(Work work)
{
    {
        const std::scoped_lock lock(mutex_);
        waiting_.clear();
    }
    enqueue(std::move(work));
}

void Job::enqueue(Work work)
{
    {
        const std::scoped_lock lock(mutex_);
        waiting_.push_back(std::move(work));
    }
    changed_.notify_all();
    if (!thread_.joinable())
        thread_ = std::jthread([this](const std::stop_token& closing) { serve(closing); });
    const bool wasBusy = busy();
    if (!wasBusy || timer_.interval() > 4)
        timer_.start(4);
    if (!wasBusy)
        emit busyChanged(true);
}

void Job::post(Finish interim)
{
    const std::scoped_lock lock(mutex_);
    if (generationInHand_ == generation_)
        finished_.push_back(std::move(interim));
}

void Job::stop()
{
    const std::scoped_lock lock(mutex_);
    // The first work that was not abandoned still owes its result, so it gets the stop even if it must wait.
    const bool inHand = working_ && generationInHand_ == generation_;
    waiting_.resize(inHand ? 0 : std::min<std::size_t>(1, waiting_.size()));
    if (inHand || !waiting_.empty())
        stopInHand_.request_stop();
}

void Job::abandon()
{
    const std::scoped_lock lock(mutex_);
    waiting_.clear();
    finished_.clear();
    stopInHand_.request_stop();
    stopInHand_ = {};
    ++generation_;
}

void Job::wait()
{
    while (busy()) {
        {
            std::unique_lock lock(mutex_);
            changed_.wait(lock, [this] { return !working_ && waiting_.empty(); });
        }
        deliver();
    }
}

void Job::serve(const std::stop_token& closing)
{
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, closing, [this] { return !waiting_.empty(); })) {
        Work work = std::move(waiting_.front());
        waiting_.pop_front();
        generationInHand_ = generation_;
        const std::stop_token stop = stopInHand_.get_token();
        working_ = true;

        lock.unlock();
        Finish finish = attempt(work, stop);
        work = {};
        lock.lock();

        working_ = false;
        if (generationInHand_ == generation_) {
            finished_.push_back(std::move(finish));
            stopInHand_ = {};
        }
        changed_.notify_all();
    }
}

Job::Finish Job::attempt(const Work& work, const std::stop_token& stop)
{
    try {
        return work(stop);
    } catch (const io::Cancelled&) {
        return {};
    } catch (const std::exception& error) {
        return [this, message = messageOf(error)] { emit failed(message); };
    }
}

void Job::deliver()
{
    std::unique_lock lock(mutex_);
    while (!finished_.empty()) {
        const Finish finish = std::move(finished_.front());
        finished_.pop_front();
        lock.unlock();
        if (finish)
            finish();
        lock.lock();
    }
    const bool idle = !working_ && waiting_.empty();
    lock.unlock();
    if (!idle) {
        // Long work is looked in on less often: each look takes a core from the solver.
        timer_.setInterval(std::min(timer_.interval() + 1, 30));
    } else if (busy()) {
        timer_.stop();
        emit busyChanged(false);
    }
}

} // namespace otlab
