#pragma once

#include "core/runs/run.h"

#include <QJsonObject>

namespace otlab {

/// What a study's "procedure" names:
///   - nothing: a solve, which finds how sparse its plan is;
///   - "tests": a solve that traces two acceptance tests beside the infeasibility;
///   - "channels": a solve that finds how far its color mapping is from the exact one;
///   - "training": fitting a generator to the source, which finds the spread that it keeps.
/// Plans are dropped unless `keepsPlans`, as a study may have a hundred dense ones.
Procedure procedureFor(const QJsonObject& settings, bool keepsPlans);

/// KL(R(X) | X), |log(R(X) / X)| and |X1 - a| + |X'1 - b|, where R is the papers' rounding and entries
/// below 1e-16 count as 1e-16. The norms are Euclidean.
struct AcceptanceTests {
    AcceptanceTests(const Problem& problem, const Plan& iterate);

    double divergence = 0;
    double logRatio = 0;
    double infeasibility = 0;
};

} // namespace otlab
