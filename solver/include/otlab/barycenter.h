#pragma once

#include "otlab/solve.h"

namespace otlab {

/// min sum_k w_k <C,X_k> with X_k 1 = q and X_k'1 = p_k. The measures p_k share their positions,
/// which are those of the barycenter q too, and each is scaled to mass 1.
struct BarycenterProblem {
    std::vector<Measure> measures;
    std::vector<double> weights; ///< scaled to add up to 1; all equal if there are none
    Metric metric = Metric::SquaredEuclidean;
    bool absolute = false; ///< as in Problem
    Parameters parameters; ///< of the metric
};

struct BarycenterResult : Summary {
    Measure barycenter;
    std::vector<Plan> plans; ///< feasible, from the barycenter to each measure
    /// The f_k, with sum_k w_k f_k = 0. With g_kj = min_i (C_ij - f_ki), the lower bound is sum_k w_k
    /// g_k.p_k.
    std::vector<std::vector<double>> potentials;
};

/// `ipot-wb`, which is the default, `entropic` and `exact`.
const std::vector<MethodInfo>& barycenterMethods();
/// Throws UsageError, naming the methods that there are.
const MethodInfo& barycenterMethod(std::string_view id);

/// Whether `exact` can solve it: on a line, under a convex cost.
bool hasExactBarycenter(const BarycenterProblem& problem);

/// Like solve(). An iterate is the barycenter's masses.
BarycenterResult barycenter(const BarycenterProblem& problem, const Options& options = {},
                            const ObserverOf<std::vector<double>>& observer = {}, std::stop_token stop = {});

/// Throws what barycenter() would throw before its first iteration.
void validate(const BarycenterProblem& problem, const Options& options);

} // namespace otlab
