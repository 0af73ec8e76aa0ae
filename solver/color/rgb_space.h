#pragma once

#include <array>
#include <string>
#include <vector>

namespace otlab::color {

/// What a photo's red, green and blue mean: sRGB by default, or such as Display P3 or ProPhoto.
struct RgbSpace {
    bool operator==(const RgbSpace&) const = default;

    std::string name = "sRGB";
    /// From its linear light to sRGB's, row by row. A wider gamut gives values outside 0 to 1.
    std::array<float, 9> toSrgb{1, 0, 0, 0, 1, 0, 0, 0, 1};
    /// For each channel, the light at evenly spaced values from 0 to 1. Empty for sRGB's own curve.
    std::array<std::vector<float>, 3> curves;
};

} // namespace otlab::color
