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

Color plausible(Color before, Color after, float leeway, float castLeeway)
{
    const Tint was(before[1], before[2]);
    const float chroma = std::abs(was);
    const float hue = std::arg(was) / degree;
    Tint tint(after[1], after[2]);

    // Grays and shadows take any warm or cool tone, but only a hint of green or olive.
    const float green = ramp(std::abs(std::arg(tint) / degree - 135), 55, 40);
    const float hint = (0.08F + 0.25F * before[0] + 2 * chroma) * leeway * castLeeway;
    tint += green * (withChromaUpTo(tint, hint) - tint);

    // Sky, cloud and snow are light, and blue or gray. They may turn warm, but not green.
    const float sky =
        ramp(before[0], 0.18F, 0.32F) * ramp(was.imag(), 0.04F, -0.01F) * ramp(was.real(), -0.2F, -0.12F);
    const float greenest = std::min(was.real() + 2 * std::max(0.0F, tint.imag() - was.imag() - 0.05F),
                                    -0.03F * leeway * castLeeway + 0.3F * tint.imag());
    tint += sky * std::max(0.0F, greenest - tint.real());

    // Skin of every shade has much the same hue. It may fade, but turns neither yellow nor purple.
    const float skin = ramp(hue, 15, 30) * ramp(hue, 85, 72) * ramp(chroma, 0.06F, 0.11F) *
                       ramp(chroma, 0.5F, 0.36F) * ramp(before[0], 0.2F, 0.32F);
    if (skin > 0) {
        const Tint healthy =
            withChromaUpTo(withinHues(tint, was, std::min(0.0F, 42 - hue), std::max(0.0F, 58 - hue)),
                           std::max(chroma, 0.26F * leeway * castLeeway));
        tint +=
            skin * (healthy + withChromaUpTo(tint - healthy, 0.035F * std::sqrt(leeway * castLeeway)) - tint);
    }

    // Shadows may be lifted, but a photo without any looks washed out.
    const float lightest = 1.5F * before[0] + 0.27F * leeway;
    return {std::min(after[0], lightest), tint.real(), tint.imag()};
}

} // namespace otlab::color
