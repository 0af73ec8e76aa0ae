#pragma once

#include "color/transfer.h"
#include "otlab/solve.h"

namespace otlab::color {

/// One transport problem of the natural mode, and the map that was fitted to its plan.
struct Round {
    Problem problem; ///< from the photo's palette, as mapped before this round, to the reference's
    Result result;
    Mapping mapping;
    double progress = 0; ///< of the whole fit, from 0 to 1
};

/// Fits a smooth map to unbalanced plans, round by round, and tells `onRound`, if set, after each.
/// It returns the last round of the fit that counts most, with the final mapping. After a stop that
/// is the best so far, and its status is Cancelled. Throws what solve() throws.
Round fitNatural(const Census& photo, const Census& reference, const Matching& matching,
                 const Options& options, const std::function<void(const Round&)>& onRound,
                 const std::stop_token& stop);

} // namespace otlab::color
