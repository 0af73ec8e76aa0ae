#pragma once

#include "otlab/problem.h"

#include <random>

namespace otlab {

/// The digits 0 to 9 in turn, as points of 10 x 10 pixels, each drawn with its own slant and wobble.
Measure digitGlyphs(Index count, std::mt19937_64& random);

} // namespace otlab
