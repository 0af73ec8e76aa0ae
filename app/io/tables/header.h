#pragma once

#include "io/tables/table_builder.h"

namespace otlab::io {

/// What the first rows of a table say about it.
struct Head {
    std::vector<std::string> names; ///< one per column, or none without a header
    std::vector<bool> isText;       ///< one per column
    std::size_t firstData = 0;      ///< the row where the data begin
    Index headerLine = 0;           ///< the last line of the header, if there is one
    QStringList notes;
};

/// Throws InputError if the rows hold no number.
Head analyzeHead(const QString& name, const std::vector<RawRow>& rows, char delimiter);

/// Of a cell that starts like a comment: "#1", "# 2" or "#ff0000" may well be a label.
inline bool mayBeLabel(std::string_view cell)
{
    return cell.size() > 1 && (cell[1] != ' ' || parseNumber(cell.substr(2)));
}

/// Where every row of numbers starts like a comment, as "#1" does, they are rows with labels.
void uncommentLabeledRows(std::vector<RawRow>& rows);

} // namespace otlab::io
