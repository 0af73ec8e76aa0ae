#pragma once

#include "color/pixels.h"
#include "color/space.h"

namespace otlab::color {

struct Swatch {
    Color color;
    double mass;
};

/// The colors of a photo. Every pixel counts, by its opacity and its mask, and masses add up to 1.
struct Census {
    std::vector<Swatch> bins; ///< the mean of each occupied cell of a 64^3 grid, in unclipped sRGB
    std::array<std::array<double, 256>, 3> levels{}; ///< the histograms of sRGB's red, green and blue
    RgbSpace space;                                  ///< of the photo itself
};

/// It has no bins if no pixel counts.
Census censusOf(const Pixels& pixels, const RgbSpace& space = {});

/// The colors of two photos together, of which the second has this share. It has the first's space.
Census blended(const Census& first, const Census& second, double share);

} // namespace otlab::color
