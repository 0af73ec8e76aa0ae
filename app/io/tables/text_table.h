#pragma once

#include "io/tables/data_table.h"
#include "io/tables/numbers.h"

#include <stop_token>

namespace otlab::io {

/// Reads delimited text in any usual encoding and dialect. Throws InputError.
DataTable parseTextTable(const QString& name, QByteArray bytes, DecimalMark decimal = DecimalMark::Unknown,
                         const std::stop_token& stop = {});

} // namespace otlab::io
