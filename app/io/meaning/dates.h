#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace otlab::io {

/// A date, a month, a time of day, or the name of a month or a weekday.
struct Moment {
    enum class Unit : std::uint8_t { Days, Months, Hours, MonthsOfYear, Weekdays };

    Unit unit = Unit::Days;
    /// From the start of 1970, of the day, of the year or of the week. They differ only for the likes of
    /// 01/02/2024, and one that is no date is NaN.
    double dayFirst = 0;
    double monthFirst = 0;
};

std::optional<Moment> parseMoment(std::string_view cell);

/// The first day of a month, both counted from the start of 1970.
double dayOfMonth(double month);

} // namespace otlab::io
