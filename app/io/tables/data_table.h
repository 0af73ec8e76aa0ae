#pragma once

#include "otlab/problem.h"

#include <QStringList>

namespace otlab::io {

/// The input can be read in more than one way, and the user must choose.
class AmbiguousInput : public InputError {
public:
    using InputError::InputError;
};

/// A choice that the reader made and the user might not have. It is always said aloud.
struct Guess {
    bool operator==(const Guess&) const = default;

    QString what;
    QString remedy; ///< on the command line
};

struct BadCell {
    Index line = 0;
    std::string text;
};

struct Column {
    std::string name;
    Index number = 0; ///< in the file, from 1
    bool isText = false;
    std::vector<std::string> texts;  ///< of a text column
    std::optional<BadCell> firstBad; ///< the first cell that is not a number
};

/// What any file of numbers comes down to, before it is given a meaning.
struct DataTable {
    [[nodiscard]] double at(Index row, Index col) const { return values[row * cols + col]; }

    QString name; ///< for messages
    Index rows = 0;
    Index cols = 0;
    std::vector<double> values;  ///< row by row; NaN where a cell is not a number
    std::vector<Column> columns; ///< empty for a bare array
    std::vector<Index> lines;    ///< of each row in the file; empty for a bare array
    bool hasHeader = false;
    double whiteLevel = 0; ///< above 0 for an image
    QStringList notes;     ///< what was skipped or assumed
};

} // namespace otlab::io
