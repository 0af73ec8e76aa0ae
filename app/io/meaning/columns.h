#pragma once

#include "io/tables/data_table.h"

namespace otlab::io {

/// Finds a table's columns and cells, and names them in messages.
class Columns {
public:
    enum class Use : std::uint8_t { Measure, Costs };

    explicit Columns(const DataTable& table, Use use = Use::Measure);

    [[nodiscard]] const DataTable& table() const { return table_; }
    [[nodiscard]] bool isText(Index col) const
    {
        return !table_.columns.empty() && table_.columns[col].isText;
    }
    /// The columns of numbers, without a row index.
    [[nodiscard]] const std::vector<Index>& numeric() const { return numeric_; }
    /// The columns of numbers that were taken for a row index or for IDs.
    [[nodiscard]] const std::vector<Index>& indices() const { return indices_; }
    /// A leading index that is not just a count of the rows, and so may hold positions.
    [[nodiscard]] std::optional<Index> tellingIndex() const;
    /// Whether someone chose the columns' names.
    [[nodiscard]] bool named() const { return named_; }

    /// By name or by number from 1.
    [[nodiscard]] std::optional<Index> lookUp(const QString& wanted) const;
    /// The same, but throws InputError, listing the columns.
    [[nodiscard]] Index find(const QString& wanted) const;
    /// Empty without a header.
    [[nodiscard]] std::string_view nameOf(Index col) const;
    [[nodiscard]] QString title(Index col) const;
    /// The first few, with commas.
    [[nodiscard]] QString titles(const std::vector<Index>& cols) const;

    /// Of these columns; none unless someone chose them.
    [[nodiscard]] std::vector<std::string> names(const std::vector<Index>& cols) const;

    /// These columns, row by row. Throws InputError for the first cell that is not a number.
    [[nodiscard]] std::vector<double> values(const std::vector<Index>& cols) const;
    /// The text columns, joined, or else the rows' numeric IDs. Throws AmbiguousInput for a column of
    /// numbers with a unit, unless `lenient`.
    [[nodiscard]] std::vector<std::string> labels(bool lenient) const;
    /// Such as "line 3, column 2 (y)".
    [[nodiscard]] QString place(Index row, Index col) const;
    /// The start of a cell of a text column.
    [[nodiscard]] QString cell(Index row, Index col) const;
    /// Throws InputError for a cell of a table, naming its place.
    [[noreturn]] void reject(Index row, Index col, const QString& cause) const;

private:
    [[nodiscard]] std::optional<Index> identifiers() const;

    const DataTable& table_;
    Use use_;
    std::vector<Index> numeric_;
    std::vector<Index> indices_;
    bool named_ = false;
};

} // namespace otlab::io
