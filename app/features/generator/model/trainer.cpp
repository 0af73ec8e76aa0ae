#include "features/generator/model/trainer.h"

namespace otlab {

Trainer::Trainer() : training_([this](const auto& update) { take(update); }, Priority::Frames)
{
    connect(&training_.job(), &Job::failed, this, &Trainer::failed);
    connect(&training_.job(), &Job::failed, this, &Trainer::changed);
}

void Trainer::reset(GeneratorState state)
{
    training_.abandon();
    state_ = std::move(state);
    emit changed();
}

void Trainer::start(GeneratorState state)
{
    state_ = std::move(state);
    state_.fits.clear();
    std::vector methods{state_.options, state_.rival};
    methods.resize(state_.compares ? 2 : 1);
    training_.start([this, methods, data = state_.data,
                     training = state_.training](const auto& observer, const std::stop_token& stop) {
        return [this, fits = learning::train(data->measure, training, methods, observer, stop)] {
            pacer().setPaused(false);
            state_.fits = fits;
            emit changed();
            emit finished();
        };
    });
    emit changed();
}

std::vector<learning::Fit> Trainer::fitsToKeep() const
{
    Fits fits = state_.fits;
    for (learning::Fit& fit : fits) {
        if (running() && fit.status == Status::Limit) {
            fit.status = Status::Cancelled;
            fit.reason = "This was kept before the training had ended.";
        }
    }
    return fits;
}

void Trainer::take(const Feed<Fits>::Update& update)
{
    if (update.snapshot) {
        state_.fits = *update.snapshot;
        emit changed();
    }
}

} // namespace otlab
