#pragma once

#include "features/studies/model/study.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// For a figure of convergence. `shown` are the figure's own runs, which are colored by their places.
std::vector<Curve> studyCurves(const std::vector<RunPtr>& shown, const RunPtr& current = {});

/// For any other figure, from those of its runs that have ended.
Scene studyScene(StudyFigure::Type type, std::vector<RunPtr> shown);

} // namespace otlab
