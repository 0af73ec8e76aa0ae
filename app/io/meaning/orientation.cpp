#include "io/meaning/orientation.h"

#include "io/files.h"
#include "io/meaning/columns.h"
#include "io/tables/column_names.h"
#include "otlab/methods.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

DataTable withHeader(DataTable table)
{
    for (Index col = 0; col < table.cols; ++col) {
        Column& column = table.columns[col];
        column.name = column.isText ? column.texts[0] : toText(table.at(0, col));
        column.texts.erase(column.texts.begin(), column.texts.begin() + (column.isText ? 1 : 0));
    }
    table.values.erase(table.values.begin(), table.values.begin() + table.cols);
    table.lines.erase(table.lines.begin());
    --table.rows;
    table.hasHeader = true;
    return table;
}

DataTable withoutHeader(DataTable table)
{
    std::vector<double> first;
    const Index line = table.lines[0] - 1;
    for (Column& column : table.columns) {
        const auto number = parseNumber(column.name);
        first.push_back(number ? number->value : NAN);
        if (column.isText)
            column.texts.insert(column.texts.begin(), column.name);
        else if (!number)
            column.firstBad = {line, column.name};
        column.name.clear();
    }
    table.values.insert(table.values.begin(), first.begin(), first.end());
    table.lines.insert(table.lines.begin(), line);
    ++table.rows;
    table.hasHeader = false;
    return table;
}

/// Positions above weights, or the bins' names above them.
std::optional<DataTable> upright(const DataTable& table)
{
    const Columns columns(table);
    const std::vector<Index>& bins = columns.numeric();
    const bool names =
        table.rows == 1 && columns.named() && bins.size() > 1 &&
        std::ranges::none_of(bins, [&](Index col) { return weightLikeness(columns.nameOf(col)) > 0; });
    if (!names && (table.rows != 2 || bins.size() < 3 || columns.named()))
        return std::nullopt;
    const std::vector<double> values = columns.values(bins);
    DataTable turned{.name = table.name, .rows = std::ssize(bins), .cols = 2, .notes = table.notes};
    turned.notes << "read along the rows";
    turned.columns = {{.number = 1}, {.number = 2}};
    for (std::size_t k = 0; k < bins.size(); ++k) {
        const auto number = names ? parseNumber(columns.nameOf(bins[k])) : Number{values[k]};
        turned.values.push_back(number ? number->value : NAN);
        turned.values.push_back(values[names ? k : bins.size() + k]);
        turned.columns[0].isText |= !number;
    }
    if (turned.columns[0].isText)
        turned.columns[0].texts = columns.names(bins);
    return turned;
}

bool countsUp(const std::vector<double>& values)
{
    return values.size() > 1 && values[0] == std::floor(values[0]) &&
           std::ranges::adjacent_find(values, [](double x, double next) { return next != x + 1; }) ==
               values.end();
}

} // namespace

std::optional<DataTable> arranged(const DataTable& table, const Reading& reading)
{
    std::optional<DataTable> result;
    if (reading.header && *reading.header != table.hasHeader && !table.lines.empty())
        result = *reading.header ? withHeader(table) : withoutHeader(table);
    if (reading.as == Measure::Layout::Histogram && reading.weight.isEmpty() &&
        reading.coordinates.isEmpty()) {
        if (auto turned = upright(result ? *result : table))
            return turned;
    }
    return result;
}

std::optional<Guess> headerGuess(const DataTable& table, Measure::Layout layout)
{
    // pandas heads a series that has no name with a 0.
    const auto isRound = [](double value) { return value == std::floor(value); };
    if (layout == Measure::Layout::Points && table.cols == 1 && table.rows > 2 && !table.hasHeader &&
        !table.lines.empty() && table.values[0] == 0 &&
        2 * std::ranges::count_if(table.values, isRound) < table.rows)
        return Guess{"the first line, 0, was taken for a sample, though pandas writes such a header",
                     "if it is one, say --header yes"};
    if (table.lines.empty() || table.rows < 2 || table.cols < 2)
        return std::nullopt;
    if (table.hasHeader) {
        if (table.cols != 2 || table.columns[0].name != "0")
            return std::nullopt;
        return Guess{"the first line, 0 and 1, was taken for the header that pandas writes",
                     "if it is data, say --header no"};
    }
    const std::vector<double> first(table.values.begin(), table.values.begin() + table.cols);
    // A first column that counts up too belongs to a list of positions, or to a table of distances.
    if (!countsUp(first) || table.at(1, 0) == first[0] + 1)
        return std::nullopt;
    const auto [low, high] = std::minmax_element(table.values.begin() + table.cols, table.values.end());
    if (table.rows == 2 || !((first[0] == 0 && table.cols > 2) || first.back() < *low || first[0] > *high))
        return std::nullopt;
    return Guess{
        QString("line %1 was taken for data, though it counts up as a header might").arg(table.lines[0]),
        "if it is one, say --header yes"};
}

} // namespace otlab::io
