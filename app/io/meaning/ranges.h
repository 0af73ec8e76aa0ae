#pragma once

#include <compare>
#include <optional>
#include <string_view>
#include <vector>

namespace otlab::io {

/// An open end is infinite.
struct Range {
    auto operator<=>(const Range&) const = default;

    double low = 0;
    double high = 0;
};

/// Such as "20-29", "(0, 2]", "$10 to $20", "80+", "under 5", or a lone number.
std::optional<Range> parseRange(std::string_view cell);

/// Whether they could be bins: some has a width, and two that differ do not overlap.
bool areBins(std::vector<Range> ranges);

/// The middle of each. One with an open end is taken to be as wide as the nearest that has none.
std::vector<double> middlesOf(const std::vector<Range>& ranges);

} // namespace otlab::io
