#pragma once

#include "core/runs/run.h"

#include <chrono>

namespace otlab {

/// How far a run has come, from 0 to 1: by its gap on a log scale, or by its nearest limit.
double progressOf(const std::vector<Record>& history, Index iteration, const StopRules& rules);

/// The gap at which the curve ends, if that does not read as the gap of the best plan, which is the answer.
std::optional<double> lastGapIfWorse(const Summary& summary);

/// Such as "IPOT β=0.1 · iteration 1,240 · gap 3.1e-5 · 0.4 s".
QString statusLine(const QString& name, Index iteration, const std::optional<Record>& record,
                   const Summary* summary);
QString statusLine(const Run& run);
/// To follow the line of a run that has had no news for so long. Empty at first.
QString longStepNote(std::chrono::milliseconds quiet);

} // namespace otlab
