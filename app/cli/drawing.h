#pragma once

#include "cli/arguments.h"
#include "figures/figure_file.h"
#include "figures/run_plots.h"
#include "picture/matrix_picture.h"
#include "widgets/plots/convergence_plot.h"

/// The window's own plots, drawn without a display.
namespace otlab::cli {

using PlotPtr = std::shared_ptr<Plot>;

void addFigureOptions(Arguments& arguments);
/// Throws UsageError.
FigureStyle figureStyleFrom(const Arguments& arguments);

PlotPtr plotOf(std::vector<Curve> curves, const ConvergenceView& view = {});
PlotPtr plotOf(Scene scene);
PlotPtr plotOf(MatrixPicture picture);
PlotPtr heatmapOf(const Run& run);
PlotPtr geometryOf(const Run& run);

/// In the style that the arguments ask for.
void writeFigure(const Arguments& arguments, const QString& path, const std::vector<PlotPtr>& panels);

} // namespace otlab::cli
