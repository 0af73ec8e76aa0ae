#pragma once

#include "core/runs/run.h"
#include "widgets/plots/convergence_plot.h"

namespace otlab {

/// Those of the runs that are visible and have begun.
std::vector<Curve> curvesOf(const std::vector<RunPtr>& runs, const std::vector<RunPtr>& selected = {});

} // namespace otlab
