#pragma once

#include "costs/cost.h"

namespace otlab {

/// The largest finite |cost| over all pairs, empty bins included, or 1 if that is 0. Past the
/// deadline, it is the largest that was found by then.
/// `kept` is the cost between the points with mass, which may already hold every pair.
double scaleOf(const CostSource& costs, const Cost& kept);

/// What counts as a small cost here: the lower quartile, over some rows, of the row's least
/// nonzero |cost|. Unlike the scale, it is not moved by huge entries, even if most rows have no others.
double smallCost(const Cost& cost, double scale);

/// The Frobenius norm of C / scale, without forbidden pairs.
double scaledNorm(const Cost& cost, double scale);

} // namespace otlab
