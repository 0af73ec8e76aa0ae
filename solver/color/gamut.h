#pragma once

#include "color/rgb_space.h"
#include "color/space.h"

namespace otlab::color {

/// sRGB's curve and its inverse. They go on past 1, and are mirrored below 0.
float srgbToLight(float value);
float srgbFromLight(float light);

/// Converts the colors of an RGB space, and clips none of them.
class Gamut {
public:
    explicit Gamut(RgbSpace space);

    [[nodiscard]] Color toSrgb(Color own) const;
    [[nodiscard]] Color fromSrgb(Color srgb) const;

    /// Each channel's part in the luminance. They add up to 1.
    [[nodiscard]] const Color& weights() const { return weights_; }
    /// The mean of the channels by those parts.
    [[nodiscard]] float luma(Color own) const;
    /// CIE L*, from 0 to 1.
    [[nodiscard]] float lightness(Color own) const;

    /// `own` with the lightness of `original`, and as much of its color as the gamut then allows.
    [[nodiscard]] Color withLightnessOf(Color original, Color own) const;

    /// Where a move from a color in the gamut ends. Near the edge it gives up chroma and slows
    /// down, so that colors which would leave stay apart from each other.
    [[nodiscard]] Color eased(Color from, Color to) const;

private:
    [[nodiscard]] float toLight(int channel, float value) const;
    [[nodiscard]] float fromLight(int channel, float light) const;
    [[nodiscard]] float luminance(Color own) const;

    RgbSpace space_;
    std::array<float, 9> fromSrgb_{};
    Color weights_{};
    bool isSrgb_;
    /// The light at evenly spaced values, as a power is too slow for a table that follows a slider.
    std::array<std::vector<float>, 3> lights_;
};

/// Whether the two give every color the same numbers, whatever their names.
bool sameColors(const RgbSpace& first, const RgbSpace& second);

Color clipped(Color rgb);

} // namespace otlab::color
