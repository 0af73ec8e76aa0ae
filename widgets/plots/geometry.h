#pragma once

#include "picture/motion.h"
#include "widgets/plots/scene_plot.h"

namespace otlab {

/// The name of the column that the coordinate came from.
QString axisTitle(const Measure& measure, Index axis, const QString& otherwise = {});

/// Both measures, and where the plan has moved the mass at time t from 0 to 1.
Scene geometryAt(const Motion& motion, double t);

/// The same for every t, with axes that hold still.
std::function<Scene(double)> filmOf(const std::shared_ptr<const Motion>& motion);

/// Where one source's mass goes, on the axes of such a scene. `pictures` are the places of its images.
std::vector<Scene::Link> routesOf(const Motion& motion, Index source, const std::vector<QRectF>& pictures);

/// Masses on a grid, colored from 0 to `largest`, or to their own largest.
Scene::Picture pictureOf(const QString& name, std::vector<double> masses, Index rows, Index cols,
                         double largest = 0);

} // namespace otlab
