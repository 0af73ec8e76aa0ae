#pragma once

#include "core/jobs/job.h"
#include "core/jobs/pacer.h"
#include "features/distances/model/state.h"

namespace otlab {

/// Finds the distances in the background, and holds what is known of them so far.
class DistancesRunner : public QObject {
    Q_OBJECT

public:
    DistancesRunner();

    /// Drops the work in hand. It solves the state, unless that has its answer or nothing to compare.
    void reset(DistancesState state, bool solves = true);
    void stop() { job_.stop(); }

    [[nodiscard]] bool running() const { return running_; }
    /// Its answer grows while it runs.
    [[nodiscard]] const DistancesState& state() const { return state_; }
    [[nodiscard]] const std::shared_ptr<const MatrixPicture>& picture() const { return picture_; }
    /// A pair is one iteration.
    [[nodiscard]] Pacer& pacer() { return pacer_; }

signals:
    void progressed();
    void finished();
    void failed(const QString& message);

private:
    Job::Finish solve(const DistancesState& state, const std::stop_token& stop);
    Job::Finish showing(const DistanceMatrix& matrix, bool isLast);

    DistancesState state_;
    std::shared_ptr<const MatrixPicture> picture_;
    bool running_ = false;
    Pacer pacer_;
    Job job_;
};

} // namespace otlab
