#pragma once

#include "color/census.h"

namespace otlab::color {

/// At most `size` weighted colors that stand for the census, as points in the given space.
Measure paletteOf(const Census& census, Space space, Index size);

/// The histogram of one of the space's channels, in 256 bins.
Measure channelOf(const Census& census, Space space, int channel);

} // namespace otlab::color
