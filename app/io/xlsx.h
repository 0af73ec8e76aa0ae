#pragma once

#include "io/tables/data_table.h"
#include "io/tables/numbers.h"

#include <stop_token>

namespace otlab::io {

/// The sheets that are neither hidden nor empty: tables first, and then notes.
QStringList xlsxSheets(const QString& file);
QStringList hiddenSheets(const QString& file);
/// A formula counts as the value that was saved with it. Without `part`, it takes the only table.
DataTable readXlsx(const QString& file, const QString& part, DecimalMark decimal,
                   const std::stop_token& stop);

} // namespace otlab::io
