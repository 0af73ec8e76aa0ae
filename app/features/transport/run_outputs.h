#pragma once

#include "cli/outputs.h"
#include "features/transport/model/state.h"

/// What `solve` and `show` can write and say of a run.
namespace otlab::cli {

/// The options for the files, and for the figures' style. The state is only looked at when they are written:
/// its first run must then have a result, and plots of the convergence show all.
void addRunOutputs(Arguments& arguments, Outputs& outputs, const TransportState& state);
/// Whether one of them needs the run's snapshots. Throws UsageError for a fault in them.
bool wantsFrames(const Arguments& arguments);

QJsonObject summaryOf(const Run& run);
void printSummary(const Run& run);

} // namespace otlab::cli
