#include "features/barycenter/model/runner.h"

namespace otlab {

BarycenterRunner::BarycenterRunner()
    : solving_([this](const auto& update) { take(update); }, Priority::Frames)
{
    connect(&solving_.job(), &Job::failed, this, &BarycenterRunner::failed);
}

void BarycenterRunner::reset(BarycenterState state)
{
    solving_.abandon();
    state_ = std::move(state);
    history_ = state_.answer ? state_.answer->summary.history : std::vector<Record>();
    iteration_ = state_.answer ? state_.answer->summary.last.iteration : 0;
}

void BarycenterRunner::start()
{
    if (std::ssize(state_.inputs) - std::ranges::count(state_.inputs, nullptr) < 2)
        return;
    solving_.start([this, state = state_](const auto& observer, const std::stop_token& stop) mutable {
        const BarycenterResult result = barycenter(state.problem(), state.options, observer, stop);
        state.answer = {static_cast<const Summary&>(result), result.barycenter.weights};
        return [this, state] {
            pacer().setPaused(false);
            reset(state);
            emit finished();
        };
    });
}

void BarycenterRunner::take(const Feed<Masses>::Update& update)
{
    iteration_ = update.iteration;
    history_.insert(history_.end(), update.records.begin(), update.records.end());
    emit progressed(update.snapshot.value_or(Masses()));
}

} // namespace otlab
