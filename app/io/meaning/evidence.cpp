#include "io/meaning/evidence.h"

#include "io/files.h"
#include "io/meaning/scale.h"
#include "io/tables/column_names.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

template <class Test>
bool inEveryRow(const DataTable& table, Index first, const Test& test)
{
    for (Index row = first; row < table.rows; ++row) {
        if (!test(row))
            return false;
    }
    return true;
}

bool nearly(double x, double y)
{
    return std::abs(x - y) <= 1e-6 * std::abs(y);
}

} // namespace

bool couldWeigh(const DataTable& table, Index col)
{
    // A cell that is no number does not count against it, so that it gets reported.
    return inEveryRow(table, 0, [&](Index row) { return !(table.at(row, col) < 0); });
}

bool isWhole(const DataTable& table, Index col)
{
    return inEveryRow(table, 0, [&](Index row) { return !(std::fmod(table.at(row, col), 1) > 0); });
}

bool rises(const DataTable& table, Index col)
{
    return table.rows > 2 &&
           inEveryRow(table, 1, [&](Index row) { return table.at(row, col) > table.at(row - 1, col); });
}

bool falls(const DataTable& table, Index col)
{
    return table.rows > 2 &&
           inEveryRow(table, 1, [&](Index row) { return table.at(row, col) < table.at(row - 1, col); });
}

bool risesEvenly(const DataTable& table, Index col)
{
    const auto step = [&](Index row) { return table.at(row, col) - table.at(row - 1, col); };
    return table.rows > 3 && step(1) > 0 &&
           inEveryRow(table, 2, [&](Index row) { return nearly(step(row), step(1)); });
}

bool isConstant(const DataTable& table, Index col)
{
    return table.rows > 1 &&
           inEveryRow(table, 1, [&](Index row) { return table.at(row, col) == table.at(0, col); });
}

bool isSerial(const DataTable& table, Index col)
{
    return isWhole(table, col) && couldWeigh(table, col) &&
           inEveryRow(table, 1, [&](Index row) { return table.at(row, col) > table.at(row - 1, col); });
}

bool isTally(const DataTable& table, Index col)
{
    return table.rows > 1 && isWhole(table, col) && couldWeigh(table, col) &&
           inEveryRow(table, 1, [&](Index row) { return table.at(row, col) <= table.at(row - 1, col); });
}

bool areProportional(const DataTable& table, Index first, Index second)
{
    double firstTotal = 0;
    double secondTotal = 0;
    for (Index row = 0; row < table.rows; ++row) {
        firstTotal += table.at(row, first);
        secondTotal += table.at(row, second);
    }
    double misplaced = 0;
    for (Index row = 0; row < table.rows; ++row)
        misplaced += std::abs(table.at(row, first) / firstTotal - table.at(row, second) / secondTotal);
    return table.rows > 1 && misplaced < 0.02;
}

std::vector<Range> rangesBetween(const DataTable& table, Index lower, Index upper)
{
    std::vector<Range> ranges(table.rows);
    for (Index row = 0; row < table.rows; ++row)
        ranges[row] = {table.at(row, lower), table.at(row, upper)};
    return ranges;
}

bool holdsMiddles(const DataTable& table, Index col, const std::vector<Range>& ranges)
{
    return table.rows > 1 && inEveryRow(table, 0, [&](Index row) {
               return nearly(table.at(row, col), (ranges[row].low + ranges[row].high) / 2);
           });
}

bool adjoin(const DataTable& table, Index lower, Index upper)
{
    return rises(table, lower) && inEveryRow(table, 1, [&](Index row) {
               return nearly(table.at(row, lower), table.at(row - 1, upper));
           });
}

QSet<QString> distinctLabels(const DataTable& table)
{
    const auto column = std::ranges::find_if(table.columns, &Column::isText);
    const Index count = column == table.columns.end() ? 0 : std::min<Index>(table.rows, 1000);
    QSet<QString> labels;
    for (Index row = 0; row < count; ++row)
        labels.insert(text(column->texts[row]).toCaseFolded());
    return labels.size() == count ? labels : QSet<QString>();
}

std::optional<Guess> checkTextColumn(const Columns& columns, Index col, const Company& company)
{
    const DataTable& table = columns.table();
    const std::string_view name = columns.nameOf(col);
    if (namesLabel(name) || (table.hasHeader && namesRowIndex(name)) || scaleOf(columns, col))
        return std::nullopt;
    Index numbers = 0;
    std::optional<Index> firstWord;
    bool marksGaps = false;
    for (Index row = 0; row < table.rows; ++row) {
        const bool word = std::isnan(table.at(row, col));
        numbers += word ? 0 : 1;
        firstWord = word ? firstWord.value_or(row) : firstWord;
        marksGaps |= word && marksMissing(table.columns[col].texts[row]);
    }
    const QString plain = plainName(name);
    const bool numericElsewhere = std::ranges::any_of(company.others, [&](const Outline& other) {
        return !plain.isEmpty() && (other.numbers.contains(plain) || other.weight == plain);
    });
    const bool namedAsNumbers =
        namesSpace(name) || weightLikeness(name) > 0 || geographicOf(name) != Geographic::No;
    const bool broken = numbers > 0 && (namedAsNumbers || (col > 0 && (marksGaps || !isWhole(table, col))));
    if (firstWord && (broken || numericElsewhere)) {
        const QString cell = columns.cell(*firstWord, col);
        columns.reject(*firstWord, col,
                       (cell.isEmpty() ? "the cell is empty" : "\"" + cell + "\" is not a number") +
                           "; mend the column, or choose others with --coords");
    }
    if (numbers == 0 || col == 0)
        return std::nullopt;
    return Guess{
        QString("%1 has some numbers among its text, and was taken for labels").arg(columns.title(col)),
        "if it is a coordinate, mend its other cells"};
}

} // namespace otlab::io
