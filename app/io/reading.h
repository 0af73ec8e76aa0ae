#pragma once

#include "io/tables/data_table.h"
#include "io/tables/numbers.h"

namespace otlab::io {

/// How the user wants a table understood. What is not set follows from the table.
struct Reading {
    bool operator==(const Reading&) const = default;

    std::optional<Measure::Layout> as;
    QString weight;          ///< a column's name or number, or "none"
    QStringList coordinates; ///< likewise; "none" numbers the rows
    DecimalMark decimal = DecimalMark::Unknown;
    Index bins = 0;   ///< bin samples on a line into so many bins
    Index resize = 0; ///< the longer side of a grid
    bool invert = false;
};

struct Interpretation {
    Measure measure;
    QString description;  ///< how it was read, in words
    bool ordered = false; ///< the coordinates were chosen in another order than the file's
};

/// Throws AmbiguousInput when the table could mean several things, or else InputError.
Interpretation measureFrom(const DataTable& table, const Reading& reading);

/// Where a preview starts from: what `reading` says, and else the likeliest. It never throws.
struct Suggestion {
    Measure::Layout layout = Measure::Layout::Points;
    bool hasColumns = false; ///< whether there are columns to choose
    std::optional<Index> weight;
    std::vector<Index> coordinates;
};

Suggestion suggestionFor(const DataTable& table, const Reading& reading);

/// Throws InputError.
CostMatrix costsFrom(const DataTable& table);

} // namespace otlab::io
