#include "color/plausible.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace otlab::color {

namespace {

/// a* and b*, whose angle is the hue and whose length is the chroma.
using Tint = std::complex<float>;

constexpr float degree = std::numbers::pi_v<float> / 180;

/// 0 at `none`, 1 at `full`, and linear between.
float ramp(float x, float none, float full)
{
    return std::clamp((x - none) / (full - none), 0.0F, 1.0F);
}

/// The nearest tint whose hue is from `least` to `most` degrees away from that of `center`.
Tint withinHues(Tint tint, Tint center, float least, float most)
{
    const float turn = std::arg(tint * std::conj(center));
    const float allowed = std::clamp(turn, least * degree, most * degree);
    return std::polar(std::abs(tint) * std::max(0.0F, std::cos(turn - allowed)), std::arg(center) + allowed);
}

Tint withChromaUpTo(Tint tint, float most)
{
    return std::abs(tint) > most ? tint * (most / std::abs(tint)) : tint;
}

} // namespace

Color plausible(Color before, Color after, float leeway)
{
    const Tint was(before[1], before[2]);
    const float chroma = std::abs(was);
    const float hue = std::arg(was) / degree;
    Tint tint(after[1], after[2]);

    // Grays take a cast, but no strong color, and what has a color keeps its kind.
    tint = withChromaUpTo(tint, (0.16F + 1.5F * chroma) * leeway);
    tint += ramp(chroma, 0.1F, 0.25F) * (withinHues(tint, was, -40 * leeway, 40 * leeway) - tint);

    // Sky, cloud and snow are light, and blue or gray. They may turn warm, but not green.
    const float sky =
        ramp(before[0], 0.3F, 0.45F) * ramp(was.imag(), 0.12F, 0.05F) * ramp(was.real(), -0.25F, -0.15F);
    const float greenest = std::min(was.real() * ramp(tint.imag(), 0.05F, was.imag() - 0.2F),
                                    -0.02F * leeway + 0.4F * std::min(tint.imag(), 0.0F));
    tint += sky * std::max(0.0F, greenest - tint.real());

    // Skin of every shade has much the same hue. It may fade, but turns neither yellow nor purple.
    const float skin = ramp(hue, 10, 25) * ramp(hue, 85, 72) * ramp(chroma, 0.04F, 0.09F) *
                       ramp(chroma, 0.55F, 0.42F) * ramp(before[0], 0.12F, 0.25F);
    if (skin > 0) {
        const Tint healthy = withinHues(tint, was, std::min(0.0F, 42 - hue) - 6 * leeway,
                                        std::max(0.0F, 56 - hue) + 6 * leeway);
        tint += skin * (withChromaUpTo(healthy, std::max(chroma, 0.2F) + 0.08F * leeway) - tint);
    }
    return {after[0], tint.real(), tint.imag()};
}

} // namespace otlab::color
