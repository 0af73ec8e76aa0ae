#include "core/runs/runner.h"

#include <ranges>

namespace otlab {

namespace {

constexpr int runsWithReplay = 12;

bool isQueued(const RunPtr& run)
{
    return run->state == Run::State::Queued;
}

} // namespace

Runner::Runner(QObject* parent) : QObject(parent), solving_([this](const auto& update) { take(update); })
{
    connect(&solving_.job(), &Job::failed, this, [this](const QString& message) {
        active_->fail(message);
        conclude();
    });
    connect(&certifying_, &Job::busyChanged, this, [this](bool busy) {
        if (!busy && wantsOptima_)
            findOptima();
    });
}

void Runner::enqueue(const std::vector<RunPtr>& runs)
{
    for (const RunPtr& run : runs)
        list_.add(run);
    if (!active_ && !runs.empty()) {
        done_ = 0;
        startNext();
        emit busyChanged(true);
    }
}

void Runner::stop()
{
    std::vector<RunPtr> queued;
    std::ranges::copy_if(list_.runs(), std::back_inserter(queued), isQueued);
    if (!queued.empty())
        list_.remove(queued);
    solving_.job().stop();
}

void Runner::reset(std::vector<RunPtr> runs)
{
    solving_.abandon();
    certifying_.abandon();
    unsolvable_.clear();
    wantsOptima_ = false;
    const bool wasBusy = std::exchange(active_, nullptr) != nullptr;
    list_.reset(std::move(runs));
    if (wasBusy)
        emit busyChanged(false);
}

void Runner::startNext()
{
    const auto next = std::ranges::find_if(list_.runs(), isQueued);
    active_ = next == list_.runs().end() ? nullptr : *next;
    if (!active_) {
        pacer().setPaused(false);
        emit busyChanged(false);
        if (wantsOptima_)
            findOptima();
        return;
    }
    if (certifying_.busy()) { // it would take cores from a run that is being timed
        certifying_.abandon();
        unsolvable_.clear();
        wantsOptima_ = true;
    }
    active_->state = Run::State::Running;
    solving_.start([this, task = active_->task()](const Observer& show, const std::stop_token& stop) {
        Recorder recorder;
        const auto observer = [&](Progress& progress) {
            recorder.observe(progress);
            show(progress);
        };
        Run::Outcome outcome = task(observer, stop);
        return [this, outcome = std::move(outcome), frames = recorder.take()] {
            active_->finish(outcome);
            active_->frames = frames;
            conclude();
        };
    });
    list_.touch(active_);
    emit started(active_);
}

void Runner::take(const Feed<Plan>::Update& update)
{
    active_->iteration = update.iteration;
    active_->history.insert(active_->history.end(), update.records.begin(), update.records.end());
    active_->plan = update.snapshot.value_or(active_->plan);
    list_.touch(active_);
    emit progressed(active_);
}

void Runner::conclude()
{
    ++done_;
    int kept = 0;
    for (const RunPtr& each : std::views::reverse(list_.runs())) {
        if (!each->frames.empty() && ++kept > runsWithReplay)
            each->frames = {};
    }
    const RunPtr run = active_;
    if (run->result)
        run->result->iterate = {}; // a second matrix, which the window never shows
    list_.touch(run);
    emit list_.edited();
    emit finished(run);
    if (active_ == run)
        startNext();
}

void Runner::findOptima()
{
    const auto lacking = std::ranges::find_if(list_.runs(), [this](const RunPtr& run) {
        return run->visible && !run->optimum && std::ranges::count(unsolvable_, run->problem) == 0;
    });
    wantsOptima_ = lacking != list_.runs().end();
    if (!wantsOptima_ || certifying_.busy() || active_)
        return;
    unsolvable_.push_back((*lacking)->problem);
    certifying_.start([this, problem = (*lacking)->problem](const std::stop_token& stop) {
        return [this, problem, optimum = optimumOf(*problem, stop)] {
            if (optimum)
                std::erase(unsolvable_, problem);
            for (const RunPtr& run : list_.runs()) {
                if (run->problem == problem) {
                    run->optimum = optimum;
                    list_.touch(run);
                }
            }
        };
    });
}

double Runner::progress() const
{
    if (!active_)
        return 1;
    const auto total = done_ + 1 + std::ranges::count_if(list_.runs(), isQueued);
    return (done_ + progressOf(active_->history, active_->iteration, active_->options.stop)) / double(total);
}

} // namespace otlab
