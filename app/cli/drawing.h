#pragma once

#include "workspace/run.h"

/// The window's own plots, drawn without a display.
namespace otlab::cli {

const QStringList& figureSuffixes();

void writeConvergence(const QString& path, const Run& run);
void writeHeatmap(const QString& path, const Run& run);

} // namespace otlab::cli
