#pragma once

#include "kernels/tiles.h"

#include <cmath>
#include <limits>

namespace otlab::kernels {

/// The smallest boxes hold this many columns, and each larger one holds eight smaller ones.
inline constexpr Index leafColumns = 64;

/// One size of boxes around runs of targets q_j. With d = q_j - center, a box promises that
/// -g_j >= offset + slope.d, where |d|^2 joins the left side for squared distances. A line under the
/// cost then bounds C_ij - g_j on the whole box from below.
/// Arrays go axis by axis, `stride` apart; padding has an infinite offset.
struct BoxLevel {
    Index stride;
    const double* center;
    const double* halfWidth;
    const double* slope;
    const double* offset;
};

/// Which slacks C_ij - g_j are wanted: those up to `limit` and within `window` of the least.
struct Reach {
    double limit = HUGE_VAL;
    double window = HUGE_VAL;
    /// If it is set, to the size of g, a search that drags on skips the boxes that can at best tie with the
    /// limit or the least, to rounding error. Duplicates and plain distances tie on most of a row.
    double tieScale = NAN;
    /// With so many wanted tiles in hand it opens no more boxes, and so may miss the least slack.
    Index enoughTiles = std::numeric_limits<Index>::max();
};

/// Fills `out` with the slacks of the tiles that hold a wanted one, in ascending order of tile, and
/// returns the least slack found. `levels` go from small boxes to large, and may be empty.
double searchRow(const CostView& cost, std::span<const BoxLevel> levels, const double* g, Index row,
                 Reach reach, TileRow& out);

} // namespace otlab::kernels
