#pragma once

#include "problem/instance.h"

namespace otlab {

/// No plan costs less than `value`, as the potentials prove by weak duality.
struct Bound {
    double value = -HUGE_VAL;
    Vector f;
    Vector g;
};

/// Potentials near f with f + g <= C, of which neither can grow. The value is left unset.
/// If f is already as large as a given g allows, and the other way round, one search is saved.
Bound feasiblePotentials(const Instance& instance, const Vector& f, const Vector& g = {});

/// The bound that these potentials lead to, after they are made feasible where that is needed.
/// It is -infinity when they are not finite.
Bound lowerBound(const Instance& instance, const Vector& f, const Vector& g);

/// The dual objective of an unbalanced problem. It is a bound only for feasible potentials.
double unbalancedValue(const Instance& instance, const Vector& f, const Vector& g);

/// The t for which (f + t, g - t) gives both sides of an unbalanced problem the same mass, from
/// log a.exp(-f/l1) and log b.exp(-g/l2).
inline double balancingShift(const Instance& instance, double logSent, double logReceived)
{
    // A huge penalty would turn the rounding of equal sums into a shift that takes the potentials' digits.
    if (std::abs(logSent - logReceived) < 1e-15 * (1 + std::abs(logSent)))
        return 0;
    return (logSent - logReceived) / (1 / instance.l1 + 1 / instance.l2);
}

} // namespace otlab
