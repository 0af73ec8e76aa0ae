#pragma once

#include "io/tables/data_table.h"

namespace otlab::io {

/// An array's shape as a table's, with no values yet. Axes of length 1 are dropped from one that
/// has more than two. Throws InputError if it is empty, has too many axes, or is past the limit.
DataTable tableShaped(const QString& name, std::vector<Index> shape);

/// `wanted`, or if that is empty the only part there is. Throws InputError or AmbiguousInput, listing them.
QString chosenPart(const QString& file, const QString& wanted, const QStringList& parts, const QString& what);

} // namespace otlab::io
