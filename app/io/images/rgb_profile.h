#pragma once

#include "color/rgb_space.h"

#include <QColorSpace>
#include <optional>

namespace otlab::io {

/// None unless it is an RGB space of a matrix and curves. Any sRGB profile gives the default.
std::optional<color::RgbSpace> matrixSpaceOf(const QColorSpace& space);

/// As RgbSpace holds a curve.
std::vector<float> gammaCurve(float gamma);
/// To four decimals; none if the curve is no power.
std::optional<float> gammaOf(const std::vector<float>& curve);

} // namespace otlab::io
