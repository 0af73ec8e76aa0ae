#pragma once

#include "color/census.h"

#include <span>

namespace otlab::color {

/// At most `size` weighted colors that stand for the census, as points in the given space.
Measure paletteOf(const Census& census, Space space, Index size);
/// A palette for each of these rising sizes, in the time that the last takes.
std::vector<Measure> palettesOf(const Census& census, Space space, std::span<const Index> sizes);

/// The histogram of one of the space's channels, in 256 bins.
Measure channelOf(const Census& census, Space space, int channel);

} // namespace otlab::color
