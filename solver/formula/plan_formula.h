#pragma once

#include "otlab/solve.h"

namespace otlab {

/// X_ij = x_i exp(phi_i + psi_j - s C_ij) y_j + patch_ij, in the user's numbering. It stores an
/// entropic plan in m + n numbers, however many entries that has.
struct PlanFormula {
    double s = 0;
    std::vector<double> phi; ///< 0 for a point without mass, which has no entries
    std::vector<double> psi;
    std::vector<double> x; ///< this, y and the patch are empty for a plan that was not rounded
    std::vector<double> y;
    std::vector<Plan::Entry> patch;
};

/// Nothing for a plan that is held in any other way.
std::optional<PlanFormula> formulaOf(const Plan& plan);

/// The problem must be valid. Throws InputError if the formula does not fit it.
Plan planOf(const PlanFormula& formula, const PreparedProblem& problem);

} // namespace otlab
