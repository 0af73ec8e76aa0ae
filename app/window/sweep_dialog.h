#pragma once

#include "workspace/run.h"

class QWidget;

namespace otlab {

/// Asks which setting takes which values, and returns the runs for that: none if cancelled.
std::vector<RunPtr> askForSweep(QWidget* parent, const CasePtr& problem, const Options& options);

} // namespace otlab
