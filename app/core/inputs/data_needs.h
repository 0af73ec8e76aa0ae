#pragma once

#include "core/inputs/inputs.h"

/// Where the data call for another formulation than the usual one.
namespace otlab {

struct DataNeeds {
    bool kilometers = false; ///< the positions are latitudes and longitudes
    bool amounts = false;    ///< the weights are supplies and demands, which must not be scaled
};

DataNeeds needsOf(const Setup& setup);

/// `formulation` for data that need `now`, in place of data that needed `before`. Only a usual cost or kind
/// changes, and only where the need does, so what the user has chosen stands.
Problem suited(Problem formulation, DataNeeds now, DataNeeds before = {});

/// Whether they are lists of supplies and demands with neither positions nor costs, so that a route would
/// cost the difference of two row numbers.
bool lacksPrices(const Setup& setup);

} // namespace otlab
