#pragma once

#include "io/meaning/columns.h"
#include "io/reading.h"

namespace otlab::io {

/// Positions that are written as text: ranges or dates.
struct Scale {
    bool ranges = false;
    std::vector<double> positions;
    QString unit; ///< of dates or times, such as "days"
    DateHabits habits;
    std::optional<Guess> guess;
    QString fault; ///< why there are no positions after all
};

/// Nothing unless most of the column's cells are ranges, or most are dates.
std::optional<Scale> scaleOf(const Columns& columns, Index col, DateHabits others = {});

} // namespace otlab::io
