#pragma once

#include "io/tables/data_table.h"
#include "io/tables/numbers.h"

#include <span>

namespace otlab::io {

/// The one note that only describes a table, and needs nobody's attention.
constexpr auto decimalCommasNote = "decimal commas";

/// One of the first rows of a table, which are kept as text until its shape is known.
struct RawRow {
    Index line = 0;
    std::vector<std::string> cells;
    bool comment = false;
};

/// Turns rows of cells, from a text file or a spreadsheet, into a table: it finds the header, tells
/// labels from numbers, and settles what the marks in the numbers mean.
class TableBuilder {
public:
    struct Hints {
        DecimalMark decimal = DecimalMark::Unknown; ///< as the user said
        char delimiter = '\t';
    };

    TableBuilder(QString name, Hints hints);

    /// Cells are already trimmed. A comment comes with its marker.
    void add(Index line, std::span<const std::string_view> cells, bool comment = false);
    DataTable finish();

private:
    struct Doubt {
        Index at;
        double grouped;
        DecimalMark mark;
    };
    struct Evidence {
        bool point = false;
        bool comma = false;
        Index filled = 0;
    };

    void start();
    void addData(Index line, std::span<const std::string_view> cells, bool comment);
    void addCell(Index line, Index col, std::string_view cell);
    void dropTotalRow();
    void settleDoubts();
    void dropEmptyColumns();

    Hints hints_;
    DataTable table_;
    std::vector<RawRow> head_;
    Index headCells_ = 0;
    Index headerLine_ = 0;
    std::vector<Index> commentedRows_; ///< the lines of comments that have the shape of a row
    Index filled_ = 0;
    bool started_ = false;
    std::vector<Doubt> doubts_;
    std::vector<Evidence> evidence_;
    std::optional<RawRow> footer_; ///< text alone in its row, which is a fault if data follows
};

} // namespace otlab::io
