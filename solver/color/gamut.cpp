#include "color/gamut.h"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

namespace otlab::color {

namespace {

Color times(const std::array<float, 9>& matrix, Color color)
{
    const cv::Vec3f product = cv::Matx33f(matrix.data()) * cv::Vec3f(color.data());
    return {product[0], product[1], product[2]};
}

/// Linear between the samples, and past the last.
float sampled(const std::vector<float>& curve, float value)
{
    const auto last = static_cast<float>(curve.size() - 1);
    const auto below = static_cast<int>(std::min(value * last, last - 1));
    return curve[below] + (curve[below + 1] - curve[below]) * (value * last - static_cast<float>(below));
}

/// A move that takes up most of the room before 0 or 1 slows down, and never quite arrives.
float slowed(float from, float to)
{
    constexpr float knee = 0.7F;
    const float room = to > from ? 1 - from : from;
    const float over = std::abs(to - from) - knee * room;
    if (over <= 0)
        return to;
    const float rest = (1 - knee) * room;
    const float left = rest * rest / (rest + over);
    return to > from ? 1 - left : left;
}

} // namespace

float srgbToLight(float value)
{
    const float x = std::abs(value);
    return std::copysign(x > 0.04045F ? std::pow((x + 0.055F) / 1.055F, 2.4F) : x / 12.92F, value);
}

float srgbFromLight(float light)
{
    const float x = std::abs(light);
    return std::copysign(x > 0.0031308F ? 1.055F * std::pow(x, 1 / 2.4F) - 0.055F : 12.92F * x, light);
}

bool sameColors(const RgbSpace& first, const RgbSpace& second)
{
    return first.toSrgb == second.toSrgb && first.curves == second.curves;
}

Color clipped(Color rgb)
{
    for (float& x : rgb)
        x = std::clamp(x, 0.0F, 1.0F);
    return rgb;
}

Gamut::Gamut(RgbSpace space) : space_(std::move(space)), isSrgb_(sameColors(space_, {}))
{
    const cv::Matx33f matrix(space_.toSrgb.data());
    std::ranges::copy(matrix.inv().val, fromSrgb_.begin());
    const cv::Vec3f parts = matrix.t() * cv::Vec3f(0.212671F, 0.715160F, 0.072169F);
    for (int c = 0; c < 3; ++c) {
        weights_[c] = parts[c] / (parts[0] + parts[1] + parts[2]);
        if (space_.curves[c].size() < 2)
            space_.curves[c].clear();
        for (int k = 0; k <= 512; ++k)
            lights_[c].push_back(toLight(c, static_cast<float>(k) / 512));
    }
}

float Gamut::toLight(int channel, float value) const
{
    const std::vector<float>& curve = space_.curves[channel];
    if (curve.empty())
        return srgbToLight(value);
    return value < 0 ? 2 * curve[0] - sampled(curve, -value) : sampled(curve, value);
}

float Gamut::fromLight(int channel, float light) const
{
    const std::vector<float>& curve = space_.curves[channel];
    if (curve.empty())
        return srgbFromLight(light);
    const float sign = light < curve[0] ? -1 : 1;
    light = curve[0] + std::abs(light - curve[0]);
    const auto above = std::lower_bound(curve.begin() + 1, curve.end() - 1, light);
    const float rise = above[0] - above[-1];
    const float steps =
        static_cast<float>(above - curve.begin() - 1) + (rise > 0 ? (light - above[-1]) / rise : 0);
    return sign * steps / static_cast<float>(curve.size() - 1);
}

Color Gamut::toSrgb(Color own) const
{
    if (isSrgb_)
        return own;
    const Color light = times(space_.toSrgb, {toLight(0, own[0]), toLight(1, own[1]), toLight(2, own[2])});
    return {srgbFromLight(light[0]), srgbFromLight(light[1]), srgbFromLight(light[2])};
}

Color Gamut::fromSrgb(Color srgb) const
{
    if (isSrgb_)
        return srgb;
    const Color light = times(fromSrgb_, {srgbToLight(srgb[0]), srgbToLight(srgb[1]), srgbToLight(srgb[2])});
    return {fromLight(0, light[0]), fromLight(1, light[1]), fromLight(2, light[2])};
}

float Gamut::luma(Color own) const
{
    return weights_[0] * own[0] + weights_[1] * own[1] + weights_[2] * own[2];
}

float Gamut::luminance(Color own) const
{
    own = clipped(own);
    return luma({sampled(lights_[0], own[0]), sampled(lights_[1], own[1]), sampled(lights_[2], own[2])});
}

float Gamut::lightness(Color own) const
{
    const float y = luminance(own);
    return y > 0.008856F ? 1.16F * std::cbrt(y) - 0.16F : 9.033F * y;
}

Color Gamut::withLightnessOf(Color original, Color own) const
{
    // Gray is added or taken away until the luminance is right, by Newton's method on its root.
    const float wanted = std::sqrt(std::max(0.0F, luminance(original)));
    const float level = luma(original);
    const float present = luma(own);
    // Darkening scales the chroma too, or shadows would come out more saturated than asked.
    const float chroma = present > level ? (level + 0.01F) / (present + 0.01F) : 1;
    Color result{};
    float gray = level;
    float slope = 1;
    float lastMiss = 0;
    float step = 0;
    for (int k = 0; k < 12; ++k) {
        for (int c = 0; c < 3; ++c)
            result[c] = slowed(original[c], gray + chroma * (own[c] - present));
        const float miss = wanted - std::sqrt(std::max(0.0F, luminance(result)));
        if (std::abs(miss) < 1e-3F)
            break;
        if (k > 0)
            slope = std::clamp((lastMiss - miss) / step, 0.03F, 2.0F);
        step = std::clamp(miss / slope, -0.25F, 0.25F);
        gray += step;
        lastMiss = miss;
    }
    return result;
}

Color Gamut::eased(Color from, Color to) const
{
    // Heading for a gray keeps the hue. For vivid colors it is nearer the middle, where there is room.
    const auto [least, most] = std::minmax({to[0], to[1], to[2]});
    const float level = std::clamp(luma(to), 0.0F, 1.0F);
    const float gray = level + (0.5F - level) * std::min(1.0F, 0.6F * (most - least));
    float pull = 0;
    for (int c = 0; c < 3; ++c)
        pull = std::max(pull, std::abs(to[c] - slowed(from[c], to[c])) / (std::abs(to[c] - gray) + 0.25F));
    for (int c = 0; c < 3; ++c)
        to[c] = slowed(from[c], to[c] + pull / (1 + pull) * (gray - to[c]));
    return to;
}

} // namespace otlab::color
