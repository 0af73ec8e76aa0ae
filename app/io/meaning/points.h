#pragma once

#include "io/meaning/columns.h"
#include "io/reading.h"

// These throw InputError, which names the cell at fault.

namespace otlab::io {

constexpr auto asSamples = "; if these are samples, say --as points";

/// `otherwise` tells how to read negative numbers as something else.
std::vector<double> weightsIn(const Columns& columns, const std::vector<Index>& cols,
                              const QString& otherwise);
std::vector<double> positionsIn(const Columns& columns, const std::vector<Index>& cols);
void requireFewEnough(const DataTable& table, Index points, const QString& remedy = {});

/// A point or a bin for each row, by the roles of the columns.
Interpretation pointsOf(const Columns& columns, const Reading& reading, Measure::Layout layout,
                        const Company& company);

} // namespace otlab::io
