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

Color fromRgb(Space space, Color rgb);
/// Clipped to the gamut.
Color toRgb(Space space, Color color);

/// `rgb` with the luminance of `original`, and as much of its own color as the gamut then allows.
Color withLuminanceOf(Color original, Color rgb);

} // namespace otlab::color
