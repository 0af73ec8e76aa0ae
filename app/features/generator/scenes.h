#pragma once

#include "learning/training.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// Such as "IPOT β=0.05".
QString titleOf(const learning::Fit& fit);

/// The data beside generated samples, if there are any: as curves, points, or tiles for square images.
Scene samplesScene(const Measure& data, const Measure* generated, int color);

/// A curve for each, in the color of its place.
Scene lossScene(const std::vector<learning::Fit>& fits);

} // namespace otlab
