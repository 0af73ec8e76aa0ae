#pragma once

#include "io/purpose.h"

namespace otlab::io {

/// Any real type, in either byte order and layout. Throws InputError.
DataTable parseNpy(const QString& name, const QByteArray& bytes, const Purpose& purpose = {});

/// None for a SciPy sparse matrix, which is one table.
QStringList npzArrays(const QString& file);
DataTable readNpz(const QString& file, const QString& part, const Purpose& purpose = {});

} // namespace otlab::io
