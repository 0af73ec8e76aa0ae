#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace otlab::color {

/// Three channels. In every space, black and white are about 1 apart.
using Color = std::array<float, 3>;

enum class Space : std::uint8_t { Rgb, Lab, Oklab };

std::string_view name(Space space);
std::optional<Space> spaceNamed(std::string_view text);

/// From and to sRGB, which may go past 0 and 1.
Color fromRgb(Space space, Color rgb);
Color toRgb(Space space, Color color);

} // namespace otlab::color
