#pragma once

#include "io/tables/data_table.h"
#include "io/tables/numbers.h"

#include <QSet>

namespace otlab::io {

/// How the user wants a table understood. What is not set follows from the table.
struct Reading {
    bool operator==(const Reading&) const = default;

    std::optional<Measure::Layout> as;
    QString weight;          ///< a column's name or number, a file, or "none"
    QStringList coordinates; ///< columns, or two edges as LOW..HIGH; "none" numbers the rows
    DecimalMark decimal = DecimalMark::Unknown;
    Index bins = 0;   ///< bin samples on a line into so many bins
    Index resize = 0; ///< the longer side of a grid
    bool invert = false;
    std::optional<bool> header; ///< whether the first row names the columns
    Index shrink = 0;           ///< so many pixels of a grid along each side become one cell
    bool shrinksUnasked =
        false; ///< that was chosen for the image's size, and is chosen anew when it is read again
};

/// What the dates of a column show about how they are written.
struct DateHabits {
    bool dayFirst = false; ///< one such as 28/02/2024 was seen
    bool monthFirst = false;
    bool hasDays = false; ///< and not only months
};

/// What a table tells about the tables that it is compared with. The names are plain ones.
struct Outline {
    QString weight;
    QStringList numbers;       ///< the columns that may be coordinates
    bool weightChosen = false; ///< by the user
    bool axesChosen = false;
    QSet<QString> labels;
    DateHabits habits;
};

/// It never throws.
Outline outlineOf(const DataTable& table, const Reading& reading);

/// What a table is read together with.
struct Company {
    std::vector<Outline> others;
    bool hasCosts = false;   ///< a matrix, which makes positions needless
    bool sharesBins = false; ///< samples are binned later, all on the same bins
};

struct Interpretation {
    Measure measure;
    QString description;   ///< how it was read, in words
    bool ordered = false;  ///< the coordinates were chosen in another order than the file's
    bool numbered = false; ///< the bins have no positions but their places in the file
    QStringList notes;     ///< what was skipped
    std::vector<Guess> guesses;
    QString unit; ///< of positions that were dates or times, such as "days"
};

/// Throws AmbiguousInput when the table could mean several things, or else InputError.
Interpretation measureFrom(const DataTable& table, const Reading& reading, const Company& company = {});

/// Whether `reading.weight` names a file, and no column of the table.
bool weightsAreApart(const DataTable& table, const Reading& reading);

/// Where a preview starts from: what `reading` says, and else the likeliest.
struct Suggestion {
    enum class Role : std::uint8_t { Position, Weight, Label, Unused };
    struct Part {
        Role role = Role::Unused;
        std::vector<Role> possible;
        std::optional<Index> upperEdge; ///< the column that makes one position with this one
    };

    Measure::Layout layout = Measure::Layout::Points;
    std::optional<DataTable> arranged; ///< the table, if its header or its direction had to change
    std::vector<Part> columns;         ///< empty if there are none to choose
};

Suggestion suggestionFor(const DataTable& table, const Reading& reading, const Company& company = {});

/// Throws InputError. A column that is named after one of the `places` holds costs, however much is text.
CostMatrix costsFrom(const DataTable& table, const QSet<QString>& places = {});

} // namespace otlab::io
