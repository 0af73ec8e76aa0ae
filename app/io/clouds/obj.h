#pragma once

#include "io/tables/data_table.h"

#include <stop_token>

namespace otlab::io {

/// The vertices of a Wavefront OBJ file. Throws InputError.
DataTable parseObj(const QString& name, const QByteArray& bytes, const std::stop_token& stop = {});

} // namespace otlab::io
