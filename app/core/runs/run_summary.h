#pragma once

#include "core/runs/run.h"

#include <QJsonObject>

namespace otlab {

/// A run's settings, figures and findings by name. It has no "nonzeros" unless that was found, as
/// counting them takes a pass over the plan.
QJsonObject fieldsOf(const Run& run);

/// A row per run: the values that varied, the summary's fields, and any findings.
void writeSummary(const QString& path, const std::vector<RunPtr>& runs);

} // namespace otlab
