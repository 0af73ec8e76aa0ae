#pragma once

#include "io/reading.h"

namespace otlab::io {

/// The table with its first row as a header or as data, as `reading` says, and with a histogram that
/// lies in rows stood upright. Nothing if it is right as it is.
std::optional<DataTable> arranged(const DataTable& table, const Reading& reading);

/// For a first row of numbers that may be a header, or the reverse.
std::optional<Guess> headerGuess(const DataTable& table, Measure::Layout layout);

} // namespace otlab::io
