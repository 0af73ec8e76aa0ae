#pragma once

#include "otlab/solve.h"

#include <stop_token>

namespace otlab::learning {

/// The transport cost between generated points y and data x, under squared distance.
struct Loss {
    Record record; ///< the objective of the plan that was used, and its certificate
    /// 2 sum_i P_ji (y_j - x_i) for each y_j. By the envelope theorem, an optimal plan P needs no
    /// derivative of its own. With gradient=unrolled it gets one.
    std::vector<double> gradient;
};

/// Takes `iterations` steps of the method, or as many as `exact` needs, and rounds the plan.
/// Nothing if the method's iterate is not finite, or a stop was requested.
std::optional<Loss> lossOf(const Measure& generated, const Measure& data, const Options& options,
                           Index iterations, const std::stop_token& stop = {});

} // namespace otlab::learning
