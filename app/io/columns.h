#pragma once

#include "io/tables/data_table.h"

namespace otlab::io {

/// The part that each column of a table plays.
class Columns {
public:
    enum class Use : std::uint8_t { Measure, Costs };

    explicit Columns(const DataTable& table, Use use = Use::Measure);

    /// The columns of numbers, without a row index.
    [[nodiscard]] const std::vector<Index>& numeric() const { return numeric_; }
    /// A leading index that is not just a count of the rows, and so may hold positions.
    [[nodiscard]] std::optional<Index> tellingIndex() const;
    /// Whether someone chose the columns' names.
    [[nodiscard]] bool named() const { return named_; }

    /// By name or by number from 1. Throws InputError, listing the columns.
    [[nodiscard]] Index find(const QString& wanted) const;
    /// The column whose name says that it holds weights. Throws AmbiguousInput if several do.
    [[nodiscard]] std::optional<Index> weight() const;
    [[nodiscard]] QString title(Index col) const;

    /// Of these columns; none unless someone chose them.
    [[nodiscard]] std::vector<std::string> names(const std::vector<Index>& cols) const;

    /// These columns, row by row. Throws InputError for the first cell that is not a number.
    [[nodiscard]] std::vector<double> values(const std::vector<Index>& cols) const;
    /// The text columns, joined, or else the rows' numeric IDs. Throws AmbiguousInput for a column of
    /// numbers with a unit, unless `lenient`.
    [[nodiscard]] std::vector<std::string> labels(bool lenient) const;
    /// Throws InputError for a cell of a table, naming its place.
    [[noreturn]] void reject(Index row, Index col, const QString& cause) const;

private:
    [[nodiscard]] std::string_view nameOf(Index col) const;
    [[nodiscard]] std::optional<Index> identifiers() const;

    const DataTable& table_;
    Use use_;
    std::vector<Index> numeric_;
    std::vector<Index> indices_;
    bool named_ = false;
};

} // namespace otlab::io
