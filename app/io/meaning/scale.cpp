#include "io/meaning/scale.h"

#include "io/files.h"
#include "io/meaning/dates.h"
#include "io/meaning/ranges.h"
#include "io/tables/column_names.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

template <class Value>
struct Parsed {
    std::vector<Value> values;
    std::optional<Index> firstOdd;
};

/// Nothing once most cells have failed, which the first few usually settle.
template <class Value>
std::optional<Parsed<Value>> parseMost(const std::vector<std::string>& cells,
                                       std::optional<Value> (*parse)(std::string_view))
{
    Parsed<Value> parsed;
    for (Index row = 0; row < std::ssize(cells); ++row) {
        if (const auto value = parse(cells[row]))
            parsed.values.push_back(*value);
        else if (!parsed.firstOdd)
            parsed.firstOdd = row;
        if (row >= 20 && 2 * std::ssize(parsed.values) < row)
            return std::nullopt;
    }
    return 2 * parsed.values.size() > cells.size() ? std::optional(parsed) : std::nullopt;
}

QString faultAt(const Columns& columns, Index row, Index col, const QString& cause)
{
    return QString("%1: \"%2\" %3").arg(columns.place(row, col), columns.cell(row, col), cause);
}

std::optional<Scale> rangeScale(const Columns& columns, Index col)
{
    const auto parsed = parseMost(columns.table().columns[col].texts, parseRange);
    if (!parsed || !areBins(parsed->values))
        return std::nullopt;
    Scale scale{.ranges = true};
    if (parsed->firstOdd) {
        scale.fault = faultAt(
            columns, *parsed->firstOdd, col,
            "is not a range, as the others are; remove that row, or number the bins with --coords none");
        return scale;
    }
    scale.positions = middlesOf(parsed->values);
    const auto open = std::ranges::find_if(
        parsed->values, [](const Range& range) { return std::isinf(range.high - range.low); });
    if (const Index row = open - parsed->values.begin(); open != parsed->values.end())
        scale.guess = {QString("\"%1\" has an open end, and was put at %2")
                           .arg(columns.cell(row, col), QString::number(scale.positions[row])),
                       "write both ends to put it elsewhere"};
    return scale;
}

std::optional<Scale> dateScale(const Columns& columns, Index col, DateHabits habits)
{
    using enum Moment::Unit;
    auto parsed = parseMost(columns.table().columns[col].texts, parseMoment);
    if (!parsed)
        return std::nullopt;
    std::vector<Moment>& moments = parsed->values;
    Scale scale;
    for (const Moment& moment : moments) {
        scale.habits.dayFirst |= std::isnan(moment.monthFirst);
        scale.habits.monthFirst |= std::isnan(moment.dayFirst);
        scale.habits.hasDays |= moment.unit == Days;
    }
    if (scale.habits.dayFirst || scale.habits.monthFirst)
        std::tie(habits.dayFirst, habits.monthFirst) =
            std::tie(scale.habits.dayFirst, scale.habits.monthFirst);
    for (Moment& moment : moments) {
        if (moment.unit == Months && (habits.hasDays || scale.habits.hasDays))
            moment = {Days, dayOfMonth(moment.dayFirst), dayOfMonth(moment.dayFirst)};
    }
    const Moment::Unit unit = moments[0].unit;
    if (std::ranges::count(moments, unit, &Moment::unit) != std::ssize(moments))
        return std::nullopt;

    const auto doubtful = std::ranges::find_if(
        moments, [](const Moment& moment) { return moment.dayFirst != moment.monthFirst; });
    if (parsed->firstOdd)
        scale.fault = faultAt(
            columns, *parsed->firstOdd, col,
            "is not a date, as the others are; remove that row, or number the bins with --coords none");
    else if (doubtful != moments.end() && habits.dayFirst == habits.monthFirst)
        scale.fault = faultAt(
            columns, doubtful - moments.begin(), col,
            "could have the day or the month first; write the dates as 2024-12-31, or number the bins with --coords none");
    scale.unit = unit == Hours ? "hours" : unit == Days || unit == Weekdays ? "days" : "months";
    for (const Moment& moment : moments)
        scale.positions.push_back(habits.dayFirst ? moment.dayFirst : moment.monthFirst);
    return scale;
}

/// Numbers such as 20240131, under the name of a date.
std::optional<Scale> compactDateScale(const Columns& columns, Index col)
{
    if (!namesDate(columns.nameOf(col)))
        return std::nullopt;
    Scale scale{.unit = "days", .habits = {.hasDays = true}};
    for (Index row = 0; row < columns.table().rows; ++row) {
        QString digits = QString::number(columns.table().at(row, col), 'g', 16);
        const auto day = digits.size() == 8 ? parseMoment(digits.insert(6, '-').insert(4, '-').toStdString())
                                            : std::nullopt;
        if (!day)
            return std::nullopt;
        scale.positions.push_back(day->dayFirst);
    }
    return scale;
}

} // namespace

std::optional<Scale> scaleOf(const Columns& columns, Index col, DateHabits others)
{
    if (!columns.isText(col))
        return compactDateScale(columns, col);
    const auto dates = dateScale(columns, col, others);
    return dates ? dates : rangeScale(columns, col);
}

} // namespace otlab::io
