#pragma once

#include "color/space.h"

namespace otlab::color {

/// The color nearest to `after` that a viewer would still believe of something that was `before`,
/// both in Space::Lab. Everyone knows what skin and sky look like, and no palette says so.
/// A `leeway` of 1 is the usual, and more allows more. `castLeeway` multiplies it for the limits that
/// would keep a cast from being corrected.
Color plausible(Color before, Color after, float leeway, float castLeeway);

} // namespace otlab::color
