#pragma once

#include "core/jobs/live_job.h"
#include "features/generator/model/state.h"

namespace otlab {

/// Trains a generator, and its rival, in the background.
class Trainer : public QObject {
    Q_OBJECT

public:
    Trainer();

    /// Drops the work in hand, and takes the state as it is, with its fits.
    void reset(GeneratorState state);
    /// The state must have data.
    void start(GeneratorState state);
    void stop() { training_.job().stop(); }

    [[nodiscard]] bool running() const { return training_.running(); }
    /// The latest fits, with the data and the settings that they belong to.
    [[nodiscard]] const GeneratorState& state() const { return state_; }
    /// The fits, marked as unfinished while they are.
    [[nodiscard]] std::vector<learning::Fit> fitsToKeep() const;
    [[nodiscard]] Pacer& pacer() { return training_.pacer(); }

signals:
    void changed();
    void finished();
    void failed(const QString& message);

private:
    using Fits = std::vector<learning::Fit>;

    void take(const Feed<Fits>::Update& update);

    GeneratorState state_;
    LiveJob<Fits> training_;
};

} // namespace otlab
