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
bool risesEvenly(const DataTable& table, Index col);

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
