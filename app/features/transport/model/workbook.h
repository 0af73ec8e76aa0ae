#pragma once

#include <QStringList>

namespace otlab {

/// The source, the target and any costs, as FILE:SHEET, for a workbook of two or three sheets. Their names
/// decide which is which, and else their order. For any other file, just the path.
QStringList sheetsAsProblem(const QString& path);

} // namespace otlab
