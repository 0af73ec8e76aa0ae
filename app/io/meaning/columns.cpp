#include "io/meaning/columns.h"

#include "io/files.h"
#include "io/tables/column_names.h"
#include "io/tables/numbers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace otlab::io {

namespace {

bool isCode(const Column& column)
{
    return column.name.size() == 2 &&
           std::ranges::all_of(column.name, [](char c) { return c >= 'A' && c <= 'Z'; });
}

} // namespace

Columns::Columns(const DataTable& table, Use use) : table_(table), use_(use)
{
    // Among the codes of states or countries, ID and NO are places too. The first may head the rows.
    const bool codes = use == Use::Costs && table.hasHeader && table.cols > 2 &&
                       std::ranges::all_of(std::span(table.columns).subspan(1), isCode);
    for (Index col = 0; col < table.cols; ++col) {
        if (isText(col))
            continue;
        const bool index = table.hasHeader && !(codes && col > 0) && namesRowIndex(nameOf(col)) &&
                           (numeric_.empty() || plainName(nameOf(col)).endsWith("id"));
        (index ? indices_ : numeric_).push_back(col);
    }
    // "row, column, mass" are coordinates, and a lone column is data whatever it is called.
    const bool rowAndColumn = !indices_.empty() && plainName(nameOf(indices_.back())) == "row" &&
                              !numeric_.empty() && plainName(nameOf(numeric_[0])).startsWith("col");
    const bool lone =
        !indices_.empty() && numeric_.empty() &&
        (std::ranges::none_of(table.columns, &Column::isText) ||
         !(nameOf(indices_.back()).empty() || plainName(nameOf(indices_.back())).endsWith("id")));
    if (lone || rowAndColumn) {
        numeric_.insert(numeric_.begin(), indices_.back());
        indices_.pop_back();
    }
    named_ = table.hasHeader && numeric_.empty();
    for (qsizetype k = 0; k < std::ssize(numeric_) && table.hasHeader && !named_; ++k)
        named_ = !isAutomaticName(nameOf(numeric_[k]), k);
}

std::string_view Columns::nameOf(Index col) const
{
    return table_.hasHeader ? std::string_view(table_.columns[col].name) : "";
}

std::optional<Index> Columns::tellingIndex() const
{
    if (indices_.empty() || plainName(nameOf(indices_[0])).endsWith("id"))
        return std::nullopt;
    const Index col = indices_[0];
    const double first = table_.at(0, col);
    for (Index row = 0; row < table_.rows; ++row) {
        if (table_.at(row, col) != (first == 1 ? 1 : 0) + double(row))
            return col;
    }
    return std::nullopt;
}

std::optional<Index> Columns::identifiers() const
{
    const auto named =
        std::ranges::find_if(indices_, [&](Index col) { return plainName(nameOf(col)).endsWith("id"); });
    return named != indices_.end() ? std::optional(*named)
           : use_ == Use::Costs    ? tellingIndex()
                                   : std::nullopt;
}

QString Columns::title(Index col) const
{
    if (!nameOf(col).empty())
        return text(nameOf(col));
    return QString("column %1").arg(table_.columns.empty() ? col + 1 : table_.columns[col].number);
}

QString Columns::titles(const std::vector<Index>& cols) const
{
    constexpr std::size_t most = 5;
    QStringList list;
    for (const Index col : std::span(cols).first(std::min(cols.size(), most)))
        list << title(col);
    return list.join(", ") + (cols.size() > most ? QString(" and %1 more").arg(cols.size() - most) : "");
}

std::vector<std::string> Columns::names(const std::vector<Index>& cols) const
{
    std::vector<std::string> result;
    for (const Index col : named_ ? cols : std::vector<Index>())
        result.emplace_back(nameOf(col));
    return result;
}

std::optional<Index> Columns::lookUp(const QString& wanted) const
{
    const QString plain = plainName(wanted.toStdString());
    const std::array<std::function<bool(Index)>, 3> tests{
        [&](Index col) { return text(nameOf(col)) == wanted; },
        [&](Index col) {
            return wanted.toLongLong() == (table_.columns.empty() ? col + 1 : table_.columns[col].number);
        },
        [&](Index col) { return !plain.isEmpty() && plainName(nameOf(col)) == plain; }};
    // A number means a position even where pandas has named the columns 0, 1, 2.
    for (const auto& test : std::span(tests).subspan(named_ ? 0 : 1)) {
        for (Index col = 0; col < table_.cols; ++col) {
            if (test(col))
                return col;
        }
    }
    return std::nullopt;
}

Index Columns::find(const QString& wanted) const
{
    if (const auto col = lookUp(wanted))
        return *col;
    QStringList titles;
    for (Index col = 0; col < std::min<Index>(table_.cols, 20); ++col)
        titles << title(col);
    fail(table_.name, QString("it has no column \"%1\"; it has %2").arg(wanted, titles.join(", ")));
}

QString Columns::place(Index row, Index col) const
{
    if (table_.lines.empty())
        return QString("row %1, column %2").arg(row + 1).arg(col + 1);
    return QString("line %1, column %2").arg(table_.lines[row]).arg(table_.columns[col].number) +
           (nameOf(col).empty() ? "" : " (" + title(col) + ")");
}

QString Columns::cell(Index row, Index col) const
{
    return text(table_.columns[col].texts[row]).left(60);
}

void Columns::reject(Index row, Index col, const QString& cause) const
{
    fail(table_.name, place(row, col) + ": " + cause);
}

std::vector<double> Columns::values(const std::vector<Index>& cols) const
{
    std::vector<double> result;
    result.reserve(table_.rows * cols.size());
    for (Index row = 0; row < table_.rows; ++row) {
        for (const Index col : cols) {
            result.push_back(table_.at(row, col));
            if (!std::isnan(result.back()))
                continue;
            const std::string cell =
                table_.columns.empty() ? "NaN" : table_.columns[col].firstBad.value_or(BadCell{}).text;
            reject(row, col,
                   cell.empty() ? "the cell is empty" : "\"" + text(cell).left(60) + "\" is not a number");
        }
    }
    return result;
}

std::vector<std::string> Columns::labels(bool lenient) const
{
    std::vector<std::string> labels;
    for (const Column& column : table_.columns) {
        if (!column.isText)
            continue;
        if (!lenient && std::ranges::all_of(column.texts, hasUnit))
            throw AmbiguousInput(
                QString(
                    "%1: line %2, column %3: \"%4\" is a number with a unit; move the unit to the header, or choose the columns with --coords")
                    .arg(table_.name)
                    .arg(table_.lines[0])
                    .arg(column.number)
                    .arg(text(column.texts[0]))
                    .toStdString());
        labels.resize(table_.rows);
        for (Index row = 0; row < table_.rows; ++row)
            labels[row]
                .append(labels[row].empty() || column.texts[row].empty() ? "" : ", ")
                .append(column.texts[row]);
    }
    const auto ids = labels.empty() ? identifiers() : std::nullopt;
    for (Index row = 0; ids && row < table_.rows; ++row)
        labels.push_back(QString::number(table_.at(row, *ids), 'g', 16).toStdString());
    return labels;
}

} // namespace otlab::io
