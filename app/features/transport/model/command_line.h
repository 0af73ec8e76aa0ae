#pragma once

#include "core/inputs/inputs.h"
#include "otlab/solve.h"

namespace otlab {

/// The `otlab solve` line that repeats a run, quoted for a POSIX shell. An input that is in no file
/// appears as source.csv or target.csv.
QString solveCommand(const Setup& setup, const Options& options);

/// Whether the command can find both inputs without their being saved first.
bool isRepeatable(const Setup& setup);

} // namespace otlab
