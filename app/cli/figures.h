#pragma once

#include "widgets/plots/convergence_plot.h"
#include "workspace/run.h"

/// The window's own plots, drawn without a display.
namespace otlab::cli {

const QStringList& figureSuffixes();

void writeConvergence(const QString& path, const std::vector<RunPtr>& runs,
                      const ConvergencePlot::View& view = {});
void writeConvergence(const QString& path, std::vector<Curve> curves, const ConvergencePlot::View& view = {});
void writeHeatmap(const QString& path, const Run& run);

/// Call it before making a plot for writeFigure.
void startDrawing();
void writeFigure(const QString& path, Plot& plot, QSize size = {720, 460});

} // namespace otlab::cli
