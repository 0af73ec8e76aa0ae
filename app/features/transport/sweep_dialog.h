#pragma once

#include "core/runs/run.h"

class QWidget;

namespace otlab {

/// Asks which setting takes which values, and returns the runs for that: none if cancelled.
std::vector<RunPtr> askForSweep(QWidget* parent, const ReadyProblemPtr& problem, const Options& options);

} // namespace otlab
