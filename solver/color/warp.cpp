#include "color/warp.h"

#include <Eigen/Core>
#include <algorithm>

namespace otlab::color {

namespace {

/// Evenly spaced bumps from 0 to 1. They are close to Gaussians of this width, and far quicker.
template <int count>
Eigen::Array<float, count, 1> bumps(float x, float width)
{
    using Values = Eigen::Array<float, count, 1>;
    const Values offsets = (Values::LinSpaced(0, 1) - x) * (1 / (3 * width));
    return (1 - offsets.square()).max(0).square().square();
}

} // namespace

Warp::Terms Warp::termsAt(Color rgb)
{
    Terms terms;
    float* term = terms[0].data();
    *term++ = 1;
    for (const float x : rgb)
        *term++ = x - 0.5F;
    term = std::ranges::copy(bumps<4>((rgb[0] + rgb[1] + rgb[2]) / 3, 0.25F), term).out;
    const Eigen::Array3f reds = bumps<3>(rgb[0], 0.35F);
    const Eigen::Array3f greens = bumps<3>(rgb[1], 0.35F);
    for (const float blue : bumps<3>(rgb[2], 0.35F)) {
        for (const float green : greens) {
            for (const float red : reds)
                *term++ = red * green * blue;
        }
    }
    for (int c = 0; c < 3; ++c) {
        std::ranges::copy(bumps<5>(rgb[c], 0.25F), &terms[c][firstCurve]);
        if (c > 0)
            std::copy_n(terms[0].begin(), firstCurve, terms[c].begin());
    }
    return terms;
}

Color Warp::operator()(Color rgb) const
{
    using Row = Eigen::Map<const Eigen::Matrix<float, termCount, 1>>;
    const Terms terms = termsAt(rgb);
    for (int c = 0; c < 3; ++c)
        rgb[c] += Row(terms[c].data()).dot(Row(weights[c].data()));
    return rgb;
}

Warp blended(const Warp& first, const Warp& second, double share)
{
    Warp both = first;
    for (int c = 0; c < 3; ++c) {
        for (int k = 0; k < Warp::termCount; ++k)
            both.weights[c][k] += static_cast<float>(share) * (second.weights[c][k] - first.weights[c][k]);
    }
    return both;
}

} // namespace otlab::color
