#include "io/tables/table_builder.h"

#include "io/files.h"
#include "io/purpose.h"
#include "io/tables/column_names.h"
#include "io/tables/header.h"
#include "otlab/methods.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

constexpr std::size_t headRows = 200;
constexpr Index mostHeadCells = 200'000;
constexpr Index largeCells = 4'000'000;
constexpr Index mostCellsPerFilled = 100;

bool isFilled(std::string_view cell)
{
    return !cell.empty();
}

bool sumsTheOthers(const DataTable& table, Index total)
{
    for (Index col = 0; col < table.cols && table.rows > 2; ++col) {
        double sum = 0;
        for (Index row = 0; row < table.rows; ++row)
            sum += row == total ? 0 : table.at(row, col);
        if (std::abs(sum - table.at(total, col)) < 0.005 * sum)
            return true;
    }
    return false;
}

/// "Total" at the start of the last row is enough. Elsewhere, or under a vaguer name, it must add up.
bool isTotal(const DataTable& table, Index row)
{
    static const QStringList words{"total", "totals", "grand total", "sum", "summe", "gesamt"};
    if (table.rows < 2 || table.cols < 2)
        return false;
    const auto labels = std::ranges::find_if(table.columns, &Column::isText);
    const BadCell bad = table.columns[0].firstBad.value_or(BadCell{-1});
    const bool inPlaceOfNumber = bad.line == table.lines[row];
    const Column& first = inPlaceOfNumber || labels == table.columns.end() ? table.columns[0] : *labels;
    const QString label = plainName(first.isText ? first.texts[row] : inPlaceOfNumber ? bad.text : "");
    const bool vague = label == "all" || label.startsWith("all ") || label.startsWith("total ");
    return (words.contains(label) && row > 0 && &first == table.columns.data()) ||
           ((words.contains(label) || vague) && sumsTheOthers(table, row));
}

} // namespace

TableBuilder::TableBuilder(QString name, Hints hints) : hints_(hints)
{
    table_.name = std::move(name);
}

void TableBuilder::add(Index line, std::span<const std::string_view> cells, bool comment)
{
    while (!cells.empty() && cells.back().empty())
        cells = cells.first(cells.size() - 1);
    if (cells.empty())
        return;
    if (std::ssize(cells) > mostColumns)
        fail(table_.name,
             QString("line %1 has more than the limit of %2 columns").arg(line).arg(mostColumns));
    comment = comment && !marksMissing(cells[0]); // "#N/A" is a spreadsheet's missing number
    if (started_) {
        addData(line, cells, comment);
        return;
    }
    // Of a long preamble, only the end can be a header.
    if (comment && head_.size() > headRows / 2 && head_.back().comment)
        head_.pop_back();
    head_.push_back({line, {cells.begin(), cells.end()}, comment});
    headCells_ += std::ssize(cells);
    if (head_.size() >= headRows || (headCells_ > mostHeadCells && head_.size() > 4 && !comment))
        start();
}

void TableBuilder::start()
{
    started_ = true;
    uncommentLabeledRows(head_);
    Head head = analyzeHead(table_.name, head_, hints_.delimiter);
    table_.cols = std::ssize(head.isText);
    table_.hasHeader = !head.names.empty();
    table_.notes = head.notes;
    headerLine_ = head.headerLine;
    table_.columns.resize(table_.cols);
    evidence_.resize(table_.cols);
    for (Index col = 0; col < table_.cols; ++col)
        table_.columns[col] = {table_.hasHeader ? std::move(head.names[col]) : "", col + 1, head.isText[col]};

    for (const RawRow& row : std::span(head_).subspan(head.firstData))
        addData(row.line, std::vector<std::string_view>(row.cells.begin(), row.cells.end()), row.comment);
    head_ = {};
}

void TableBuilder::addData(Index line, std::span<const std::string_view> cells, bool comment)
{
    if (comment) {
        const bool shaped =
            std::ssize(cells) == table_.cols &&
            std::ranges::any_of(cells, [](std::string_view cell) { return parseNumber(cell).has_value(); });
        if (shaped && !(table_.columns[0].isText && mayBeLabel(cells[0])))
            commentedRows_.push_back(line);
        if (!shaped || !table_.columns[0].isText || !mayBeLabel(cells[0]))
            return;
    }
    const bool alone = table_.cols > 1 && std::ranges::count_if(cells, isFilled) == 1 && !cells[0].empty() &&
                       !parseNumber(cells[0]) &&
                       (!table_.columns[0].isText || cells[0].find(':') != std::string_view::npos);
    if (alone) {
        footer_ = footer_.value_or(RawRow{line, {std::string(cells[0])}});
        return;
    }
    if (footer_)
        fail(table_.name, QString("line %1, column 1: \"%2\" stands in the middle of the table")
                              .arg(footer_->line)
                              .arg(text(footer_->cells[0]).left(60)));
    if (std::ssize(cells) > table_.cols)
        fail(table_.name, QString("line %1, column %2: \"%3\" is beyond the table's %4 columns")
                              .arg(line)
                              .arg(cells.size())
                              .arg(text(cells.back()).left(60))
                              .arg(table_.cols));
    if ((table_.rows + 1) * table_.cols > mostCells)
        fail(table_.name, QString("it has more than the limit of %1 cells").arg(mostCells));
    if (table_.values.size() + table_.cols > table_.values.capacity() &&
        table_.rows * table_.cols > largeCells)
        requireMemory(table_.name, 3.0 * sizeof(double) * double(table_.values.size())); // as it grows
    // One far cell would otherwise make every short row cost as much as a full one.
    filled_ += std::ranges::count_if(cells, isFilled);
    if (table_.rows * table_.cols > std::max(largeCells, mostCellsPerFilled * filled_))
        fail(table_.name, QString("it is %1 columns wide, and past the limit of %2 empty cells to a filled "
                                  "one; remove the empty columns")
                              .arg(table_.cols)
                              .arg(mostCellsPerFilled));

    for (Index col = 0; col < table_.cols; ++col)
        addCell(line, col, col < std::ssize(cells) ? cells[col] : "");
    table_.lines.push_back(line);
    ++table_.rows;
}

void TableBuilder::addCell(Index line, Index col, std::string_view cell)
{
    Column& column = table_.columns[col];
    Evidence& evidence = evidence_[col];
    evidence.filled += cell.empty() ? 0 : 1;
    if (column.isText)
        column.texts.emplace_back(cell);

    const auto number = parseNumber(cell);
    const bool contradicts = number && !number->grouped && number->mark != DecimalMark::Unknown &&
                             hints_.decimal != DecimalMark::Unknown && number->mark != hints_.decimal;
    table_.values.push_back(number && !contradicts ? number->value : NAN);
    if (std::isnan(table_.values.back())) {
        if (!column.firstBad)
            column.firstBad = {line, std::string(cell)};
    } else if (number && !column.isText) {
        if (number->grouped)
            doubts_.push_back({std::ssize(table_.values) - 1, *number->grouped, number->mark});
        evidence.point |= !number->grouped && number->mark == DecimalMark::Point;
        evidence.comma |= !number->grouped && number->mark == DecimalMark::Comma;
    }
}

/// 1,234 and 1.234 go by the user's word, their column, the other columns, and the delimiter.
void TableBuilder::settleDoubts()
{
    const auto markOf = [](const Evidence& evidence) {
        return evidence.point == evidence.comma ? DecimalMark::Unknown
               : evidence.point                 ? DecimalMark::Point
                                                : DecimalMark::Comma;
    };
    const Evidence file{std::ranges::any_of(evidence_, &Evidence::point),
                        std::ranges::any_of(evidence_, &Evidence::comma)};
    if (file.comma)
        table_.notes << decimalCommasNote;
    const DecimalMark usual = hints_.delimiter == ';' ? DecimalMark::Comma : DecimalMark::Point;
    for (const Doubt& doubt : doubts_) {
        const Index col = doubt.at % table_.cols;
        DecimalMark decimal = hints_.decimal;
        for (const DecimalMark next : {markOf(evidence_[col]), markOf(file)})
            decimal = decimal == DecimalMark::Unknown ? next : decimal;
        if (decimal == DecimalMark::Unknown && (doubt.mark != usual || file.comma)) {
            const QString value = QString::number(table_.values[doubt.at], 'f', 3);
            throw AmbiguousInput(
                QString(
                    "%1: line %2, column %3: \"%4\" could mean %5 or %6; say which with --decimal point or --decimal comma")
                    .arg(table_.name)
                    .arg(table_.lines[doubt.at / table_.cols])
                    .arg(col + 1)
                    .arg(QString(value).replace('.', doubt.mark == DecimalMark::Comma ? ',' : '.'), value,
                         text(toText(doubt.grouped)))
                    .toStdString());
        }
        if (decimal != DecimalMark::Unknown && decimal != doubt.mark)
            table_.values[doubt.at] = doubt.grouped;
    }
}

void TableBuilder::dropTotalRow()
{
    for (const Index row : {table_.rows - 1, Index(0)}) {
        if (!isTotal(table_, row))
            continue;
        const Index line = table_.lines[row];
        const auto start = table_.values.begin() + row * table_.cols;
        table_.values.erase(start, start + table_.cols);
        table_.lines.erase(table_.lines.begin() + row);
        --table_.rows;
        for (Column& column : table_.columns) {
            if (column.isText)
                column.texts.erase(column.texts.begin() + row);
            if (column.firstBad && column.firstBad->line == line)
                column.firstBad.reset();
        }
        table_.notes << QString("the total in line %1 skipped").arg(line);
        return;
    }
}

void TableBuilder::dropEmptyColumns()
{
    const auto isEmpty = [&](Index col) {
        return evidence_[col].filled == 0 && weightLikeness(table_.columns[col].name) == 0;
    };
    std::vector<Index> kept;
    for (Index col = 0; col < table_.cols; ++col) {
        if (!isEmpty(col))
            kept.push_back(col);
        else if (!table_.columns[col].name.empty() && table_.notes.size() < 10)
            table_.notes
                << QString("the empty column %1 skipped").arg(text(table_.columns[col].name).left(40));
    }
    if (std::ssize(kept) == table_.cols)
        return;
    std::size_t next = 0;
    for (Index row = 0; row < table_.rows; ++row) {
        for (const Index col : kept)
            table_.values[next++] = table_.at(row, col);
    }
    table_.values.resize(next);
    std::erase_if(table_.columns,
                  [&](const Column& column) { return !std::ranges::binary_search(kept, column.number - 1); });
    table_.cols = std::ssize(kept);
}

DataTable TableBuilder::finish()
{
    if (!started_)
        start();
    if (table_.rows == 0)
        fail(table_.name, "it holds no rows of numbers");
    if (footer_)
        table_.notes << QString("the text from line %1 on skipped").arg(footer_->line);
    if (!commentedRows_.empty())
        table_.notes << QString("line %1%2 skipped, as a comment")
                            .arg(commentedRows_[0])
                            .arg(commentedRows_.size() > 1
                                     ? QString(" and %1 more").arg(commentedRows_.size() - 1)
                                     : "");
    const Index before = table_.hasHeader ? headerLine_ : table_.lines.front() - 1;
    if (table_.cols == 1 && table_.lines.back() - before > table_.rows)
        table_.notes << "lines without a number skipped, not counted as empty bins";
    settleDoubts();
    dropTotalRow();
    dropEmptyColumns();
    return std::move(table_);
}

} // namespace otlab::io
