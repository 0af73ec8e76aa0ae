#pragma once

#include "color/gamut.h"
#include "color/warp.h"

namespace otlab::color {

/// A color of the photo, where it should go, and how much that counts.
struct Wish {
    Color from;
    Color to;
    double trust;
};

/// What a map may do to grant the wishes.
struct Restraint {
    double curves;   ///< the cost of bending each channel by itself
    double bends;    ///< the cost of every other bend
    double mixing;   ///< the cost of mixing channels
    double steepest; ///< the largest slope
    double flattest; ///< the smallest slope of lightness
    double leeway;   ///< how far skin and sky may stray: see plausible(). Infinity sets them free
    double castLeeway = 1;
};

/// The least-squares map, by errors as the eye sees them. Each of the `passes` looks for places
/// where it goes past a limit, and holds it there.
Warp fitWarp(const std::vector<Wish>& wishes, const Gamut& gamut, const Restraint& restraint, int passes);

} // namespace otlab::color
