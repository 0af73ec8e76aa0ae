#pragma once

#include "color/pixels.h"
#include "color/transfer.h"

#include <stop_token>

namespace otlab::color {

/// Writes the photo with the table's colors to `out`, which has the photo's layout. Alpha is kept,
/// and the mask says how far each pixel changes. Without regraining, `out` may be the photo itself.
///
/// With a `grainRadius` above 0, faint detail of up to that many pixels goes around the table, and
/// so keeps its size: a steep table would turn it into JPEG blocks and bands.
void grade(const Pixels& photo, const Table& table, double grainRadius, void* out,
           const std::stop_token& stop = {});

/// Resamples a view's mask smoothly to another size.
void stretchMask(const Pixels& masked, int width, int height, std::uint8_t* out, Index bytesPerLine);

/// The grain radius that suits a whole photo of this size.
double grainRadiusFor(Index width, Index height);

} // namespace otlab::color
