#pragma once

#include <QString>
#include <optional>

namespace otlab::io {

/// A sheet stores a date as a number of days, which only its format tells from any other number.
enum class NumberStyle : std::uint8_t { Plain, Date, Clock, Duration };

NumberStyle builtInStyle(int formatId);
/// Of a format such as "dd/mm/yyyy" or "0.0 \"days\"".
NumberStyle customStyle(const QString& formatCode);

/// In ISO form, as pandas writes it to a CSV: a date, a date and a time, or a time. None for a plain
/// number, or one that is past the calendar.
std::optional<QString> dateText(double days, NumberStyle style, bool from1904);
/// Likewise, of a cell that stores its date as ISO text.
QString dateText(QString iso);

} // namespace otlab::io
