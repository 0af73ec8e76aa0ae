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
    tick_.setInterval(1000);
    connect(&tick_, &QTimer::timeout, this, [this] {
        quietSeconds_ = pacer().paused() ? 0 : quietSeconds_ + 1;
        emit ticked();
    });
    cutShort_.setSingleShot(true);
    connect(&cutShort_, &QTimer::timeout, this, [this] {
        if (following_)
            solving_.job().stop();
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
    if (!active_ && std::ranges::any_of(list_.runs(), isQueued)) {
        done_ = 0;
        startNext();
        emit busyChanged(true);
    }
}

RunPtr Runner::liveRun() const
{
    const auto found = std::ranges::find_if(list_.runs(), &Run::live);
    return found == list_.runs().end() ? nullptr : *found;
}

void Runner::follow(const RunPtr& run)
{
    constexpr qint64 moment = 16;
    run->live = true;
    if (active_ && active_->live) {
        if (!std::exchange(following_, run))
            cutShort_.start(static_cast<int>(std::max<qint64>(0, moment - activeFor_.elapsed())));
        return;
    }
    if (const RunPtr last = liveRun())
        list_.replace(last, run);
    else
        list_.add(run);
    enqueue({});
}

void Runner::dropLive()
{
    following_.reset();
    const RunPtr run = liveRun();
    if (!run)
        return;
    if (run == active_)
        solving_.abandon();
    list_.drop(run);
    if (run == active_)
        startNext();
}

void Runner::stop()
{
    following_.reset();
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
    tick_.stop();
    unsolvable_.clear();
    wantsOptima_ = false;
    following_.reset();
    const bool wasBusy = std::exchange(active_, nullptr) != nullptr;
    list_.reset(std::move(runs));
    if (wasBusy)
        emit busyChanged(false);
}

void Runner::startNext()
{
    const auto next = std::ranges::find_if(list_.runs(), isQueued);
    active_ = next == list_.runs().end() ? nullptr : *next;
    pacer().setEased(active_ && active_->eased);
    cutShort_.stop();
    activeFor_.start();
    if (!active_) {
        tick_.stop();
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
    quietSeconds_ = 0;
    tick_.start();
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
    quietSeconds_ = 0;
    tick_.start();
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
    if (!run->live)
        emit list_.edited();
    emit finished(run);
    if (following_)
        list_.replace(run, std::exchange(following_, nullptr));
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

QString Runner::status() const
{
    return active_ ? statusLine(*active_) + longStepNote(std::chrono::seconds(quietSeconds_)) : QString();
}

double Runner::progress() const
{
    if (!active_)
        return 1;
    const auto total = done_ + 1 + std::ranges::count_if(list_.runs(), isQueued);
    return (done_ + progressOf(active_->history, active_->iteration, active_->options.stop)) / double(total);
}

} // namespace otlab
