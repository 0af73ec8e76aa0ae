#pragma once

#include "io/purpose.h"

namespace otlab::io {

/// A sparse matrix in a .mat file of version 4. matio takes its entries to be sorted by column, and
/// SciPy's are not. `name` is for messages.
DataTable parseMat4Sparse(const QString& name, const QByteArray& bytes, const QByteArray& array,
                          const Purpose& purpose);

} // namespace otlab::io
