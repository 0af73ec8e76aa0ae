#pragma once

#include "color/space.h"

namespace otlab::color {

/// A smooth map of RGB colors. Each channel moves by a weighted sum of terms: an affine part, bumps
/// along the gray axis, wide bumps throughout the cube, and bumps along that channel alone.
struct Warp {
    static constexpr int firstTone = 4;
    static constexpr int firstLocal = firstTone + 4;
    static constexpr int firstCurve = firstLocal + 27;
    static constexpr int termCount = firstCurve + 5;
    using Terms = std::array<std::array<float, termCount>, 3>;

    static Terms termsAt(Color rgb);

    [[nodiscard]] Color operator()(Color rgb) const;

    Terms weights{}; ///< all 0 for the identity
};

/// Between two maps, with this share of the second.
Warp blended(const Warp& first, const Warp& second, double share);

} // namespace otlab::color
