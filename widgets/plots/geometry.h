#pragma once

#include "picture/motion.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// The name of the column that the coordinate came from.
QString axisTitle(const Measure& measure, Index axis, const QString& otherwise = {});

/// Both measures, and where the plan has moved the mass at time t from 0 to 1.
Scene geometryAt(const Motion& motion, double t);

/// Masses on a grid, colored from 0 to `largest`, or to their own largest.
Scene::Picture pictureOf(const QString& name, std::vector<double> masses, Index rows, Index cols,
                         double largest = 0);

} // namespace otlab
