#pragma once

#include "plan/coupling.h"

namespace otlab {

/// A plan is feasible if each point's sum is right to this share of the point's own mass.
inline constexpr double massTolerance = 1e-9;

/// What each point may be off by. Plans hold no entries near underflow, so it is never less than those.
inline auto toleranceOf(const Vector& masses)
{
    return (massTolerance * masses).max(1e-290);
}

inline bool matches(const Vector& sums, const Vector& masses)
{
    return ((sums - masses).abs() <= toleranceOf(masses)).all();
}

/// A sparse plan whose sums are right to rounding error of the total, made right for its light points too.
/// It keeps to the plan's own pairs where it can. Forbidden pairs may leave a point short.
CouplingPtr withLightPointsMatched(const Coupling& plan, const Vector& a, const Vector& b,
                                   const CostPtr& cost);

} // namespace otlab
