#pragma once

#include "io/tables/data_table.h"

#include <stop_token>

namespace otlab::io {

bool isPly(const QByteArray& bytes);

/// The vertices of a PLY file, text or binary. Throws InputError.
DataTable parsePly(const QString& name, const QByteArray& bytes, const std::stop_token& stop = {});

} // namespace otlab::io
