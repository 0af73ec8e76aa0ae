#pragma once

#include "io/tables/data_table.h"

namespace otlab::io {

/// Any real type, in either byte order and layout. Throws InputError.
DataTable parseNpy(const QString& name, const QByteArray& bytes);

/// None for a SciPy sparse matrix, which is one table.
QStringList npzArrays(const QString& file);
DataTable readNpz(const QString& file, const QString& part);

} // namespace otlab::io
