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
    std::vector<Swatch> bins; ///< the mean sRGB color of each occupied cell of a 64^3 grid
    std::array<std::array<double, 256>, 3> levels{}; ///< the histograms of red, green and blue
};

/// It has no bins if no pixel counts.
Census censusOf(const Pixels& pixels);

/// The colors of two photos together, of which the second has this share.
Census blended(const Census& first, const Census& second, double share);

} // namespace otlab::color
