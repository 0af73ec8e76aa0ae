#pragma once

#include "core/runs/run.h"
#include "widgets/plots/plan_plot.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// Whether the run ended early, so that its plan had to be changed to move the right masses.
bool hasRepairedPlan(const Run& run);

/// The run's name, which says so too.
QString planTitle(const Run& run);

/// A run's snapshots, and then its answer. Empty if it kept none.
std::vector<PlanPlot::Frame> filmOf(const Run& run);

/// The settings with numbers for values that vary among these runs.
QStringList sweptSettings(const std::vector<RunPtr>& runs);

struct SweepResult {
    const char* field; ///< of fieldsOf()
    const char* title;
};

const std::vector<SweepResult>& sweepResults();

/// A result against one of those settings, with a curve for each combination of the others. A run that did
/// not converge has a mark that says so.
Scene sweepScene(const std::vector<RunPtr>& runs, const QString& setting, const SweepResult& result);

} // namespace otlab
