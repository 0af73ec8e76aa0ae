#pragma once

#include "core/runs/run.h"
#include "picture/matrix_picture.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/scene_plot.h"

/// The window's own plots, drawn without a display.
namespace otlab::cli {

const QStringList& figureSuffixes();

void writeConvergence(const QString& path, std::vector<Curve> curves, const ConvergenceView& view = {});
void writeScene(const QString& path, Scene scene);
void writeMatrix(const QString& path, MatrixPicture picture);
void writeHeatmap(const QString& path, const Run& run);

} // namespace otlab::cli
