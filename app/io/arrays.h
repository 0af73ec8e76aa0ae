#pragma once

#include "io/purpose.h"

namespace otlab::io {

/// An array's shape as a table's, with no values yet. Axes of length 1 are dropped from one that
/// has more than two. Throws InputError if it is empty, has too many axes, or is past the limit.
DataTable tableShaped(const QString& name, std::vector<Index> shape);

using EntryVisitor = std::function<void(Index row, Index col, double value)>;

/// Fills `shape` with the entries that `forEach` visits, adding those that repeat. It is called twice,
/// so that a fault shows before the table is allocated.
DataTable tableOfEntries(DataTable shape, const Purpose& purpose,
                         const std::function<void(const EntryVisitor&)>& forEach);

/// `wanted`, or if that is empty the only part there is. Throws InputError or AmbiguousInput, listing them.
QString chosenPart(const QString& file, const QString& wanted, const QStringList& parts, const QString& what);

} // namespace otlab::io
