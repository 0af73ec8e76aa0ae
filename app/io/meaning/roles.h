#pragma once

#include "io/meaning/scale.h"
#include "io/reading.h"

namespace otlab::io {

/// One coordinate: a column of numbers, two columns of bin edges, or a column of ranges or dates.
struct Axis {
    Index column = 0;
    std::optional<Index> upperEdge;
    std::optional<Scale> scale;
};

/// The part that each column plays. Any other column of text is a label.
struct Roles {
    std::optional<Index> weight;
    std::vector<Axis> axes;
    std::vector<Index> unused; ///< columns of numbers
    std::vector<Guess> guesses;
    QString question; ///< what the user must settle before the table can be read
};

/// What the user said comes first, then what the names say, then what the other tables and the values
/// suggest, which is a guess. Throws InputError for a column that is not there.
Roles rolesOf(const Columns& columns, const Reading& reading, Measure::Layout layout, const Company& company);

} // namespace otlab::io
