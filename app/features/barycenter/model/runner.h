#pragma once

#include "core/jobs/live_job.h"
#include "features/barycenter/model/state.h"

namespace otlab {

/// Finds a barycenter in the background, and holds what is known of it so far.
class BarycenterRunner : public QObject {
    Q_OBJECT

public:
    using Masses = std::vector<double>;

    BarycenterRunner();

    /// Drops the work in hand, and takes the state as it is, with its answer if it has one.
    void reset(BarycenterState state);
    /// Solves the state, if it has two inputs or more.
    void start();
    void stop() { solving_.job().stop(); }

    [[nodiscard]] bool running() const { return solving_.running(); }
    [[nodiscard]] const BarycenterState& state() const { return state_; }
    [[nodiscard]] const std::vector<Record>& history() const { return history_; }
    [[nodiscard]] Index iteration() const { return iteration_; }
    [[nodiscard]] Pacer& pacer() { return solving_.pacer(); }

signals:
    /// The masses are empty if only the history has grown.
    void progressed(const otlab::BarycenterRunner::Masses& masses);
    void finished();
    void failed(const QString& message);

private:
    void take(const Feed<Masses>::Update& update);

    BarycenterState state_;
    std::vector<Record> history_;
    Index iteration_ = 0;
    LiveJob<Masses> solving_;
};

} // namespace otlab
