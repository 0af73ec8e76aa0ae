#pragma once

#include "color/pixels.h"

namespace otlab::color {

/// A byte for each pixel, row by row: 0 on flat borders, such as letterbox bars, a frame or a scan's
/// ground, and 255 on the picture. It is empty if there are no borders.
std::vector<std::uint8_t> pictureMask(const Pixels& pixels);

} // namespace otlab::color
