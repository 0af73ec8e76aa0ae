#pragma once

#include "io/meaning/columns.h"
#include "io/meaning/ranges.h"
#include "io/reading.h"

/// What the values of a column suggest about it.
namespace otlab::io {

bool couldWeigh(const DataTable& table, Index col);
bool isWhole(const DataTable& table, Index col);
/// In three rows or more.
bool rises(const DataTable& table, Index col);
bool falls(const DataTable& table, Index col);
bool risesEvenly(const DataTable& table, Index col);
/// In two rows or more.
bool isConstant(const DataTable& table, Index col);
/// Whole numbers that only go up, as the rows' own numbers do.
bool isSerial(const DataTable& table, Index col);
/// Whole numbers with the largest first, as pandas' value_counts() lists them.
bool isTally(const DataTable& table, Index col);
/// Whether both give each of two or more rows the same share of their totals, but for rounding.
bool areProportional(const DataTable& table, Index first, Index second);

std::vector<Range> rangesBetween(const DataTable& table, Index lower, Index upper);
bool holdsMiddles(const DataTable& table, Index col, const std::vector<Range>& ranges);
/// Whether each of three or more rows starts where the one before it ended.
bool adjoin(const DataTable& table, Index lower, Index upper);

/// Those of the first rows, for comparing. Empty if there are none, or if one is there twice.
QSet<QString> distinctLabels(const DataTable& table);

/// Throws InputError for a column of text that was meant to hold numbers. Where it may have been,
/// it returns a guess.
std::optional<Guess> checkTextColumn(const Columns& columns, Index col, const Company& company);

} // namespace otlab::io
