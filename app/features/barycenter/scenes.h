#pragma once

#include "core/inputs/inputs.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// The color of the input at this place, which is never the barycenter's.
QColor inputColor(int place);

/// Those that are not null, each scaled to mass 1.
Scene inputsScene(const std::vector<InputPtr>& inputs);
/// On a line it stands among its inputs, and otherwise alone.
Scene barycenterScene(const Measure& barycenter, const std::vector<InputPtr>& inputs);

} // namespace otlab
