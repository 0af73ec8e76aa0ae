#pragma once

#include "methods/entropic/scaler.h"

namespace otlab {

/// R(X) = diag(x) X + w c', the papers' rounding of a plan whose columns are already right.
struct Rounding {
    Vector x;
    Vector w;
    Vector c;
};

Rounding roundingOf(const Instance& instance, const SummedPlan& plan, Meter& meter);

/// KL(R(X) | X) <= tolerance
Acceptance absoluteTest(double tolerance);
/// KL(R(X) | X) <= factor KL(R(X) | S). The center S has mass 1, and must outlive the test.
Acceptance relativeTest(double factor, const Gibbs& center);
/// |X1 - a| <= tolerance
Acceptance marginalTest(double tolerance);
/// l1 KL(X1 | a exp(-f/l1)) <= tolerance, in units of the scale
Acceptance unbalancedTest(double tolerance);

} // namespace otlab
