#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace otlab::io {

enum class DecimalMark : std::uint8_t { Unknown, Point, Comma };

struct Number {
    double value = 0;
    /// The decimal mark that this reading takes the file to use, if the cell has any marks.
    DecimalMark mark = DecimalMark::Unknown;
    /// For the likes of 1,234: the value if the mark groups thousands instead.
    std::optional<double> grouped;
};

/// Reads a number as people and programs write them, whatever the locale: with either decimal
/// mark, thousands marks, a percent or currency sign, or Fortran's exponent.
std::optional<Number> parseNumber(std::string_view cell);

/// NA, null, #N/A and the like.
bool marksMissing(std::string_view cell);

/// A number with a few letters after it, such as "1.5 cm".
bool hasUnit(std::string_view cell);

/// Without spaces at either end, the no-break ones included.
std::string_view trimmed(std::string_view text);

} // namespace otlab::io
