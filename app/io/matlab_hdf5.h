#pragma once

#include "io/purpose.h"

namespace otlab::io {

/// Version 7.3 of .mat is HDF5, and matio misreads it as Python writes it. One thread at a time.
QStringList mat73Arrays(const QString& file);
/// `name` is for messages.
DataTable readMat73(const QString& file, const QString& array, const QString& name, const Purpose& purpose);

} // namespace otlab::io
