#include "features/distances/model/runner.h"

#include <QElapsedTimer>

namespace otlab {

DistancesRunner::DistancesRunner()
{
    connect(&job_, &Job::failed, this, [this](const QString& message) {
        running_ = false;
        emit failed(message);
    });
}

void DistancesRunner::reset(DistancesState state, bool solves)
{
    job_.abandon();
    state_ = std::move(state);
    picture_.reset();
    running_ = solves && state_.compared.size() > 0;
    if (running_)
        job_.start([this, state = state_](const std::stop_token& stop) {
            return state.answer ? showing(*state.answer, true) : solve(state, stop);
        });
    emit progressed();
}

Job::Finish DistancesRunner::solve(const DistancesState& state, const std::stop_token& stop)
{
    DistancesState::Task task = state.task();
    QElapsedTimer sinceShown;
    sinceShown.start();
    qint64 interval = 0;
    const auto report = [&](const PairResult& pair) {
        task.matrix.take(pair);
        if (pacer_.showsEach() || sinceShown.elapsed() >= interval) {
            sinceShown.restart();
            job_.post(showing(task.matrix, false));
            interval = 60 + 10 * sinceShown.restart(); // arranging takes a tenth of the time at most
        }
        pacer_.wait(stop);
    };
    distances(task.problem, state.options, report, stop);
    return showing(task.matrix, true);
}

Job::Finish DistancesRunner::showing(const DistanceMatrix& matrix, bool isLast)
{
    return [this, matrix, isLast, picture = std::make_shared<const MatrixPicture>(matrix.picture())] {
        state_.answer = matrix;
        picture_ = picture;
        running_ = !isLast;
        if (isLast)
            pacer_.setPaused(false);
        emit progressed();
        if (isLast)
            emit finished();
    };
}

} // namespace otlab
