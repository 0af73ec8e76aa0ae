#pragma once

#include "problem/cost.h"

namespace otlab {

/// How one side's points map between the user's numbering and the solver's.
struct Numbering {
    Numbering(std::vector<Index> kept, Index total);

    /// One value for each of the user's points.
    [[nodiscard]] std::vector<double> restored(const Vector& values) const;

    std::vector<Index> original; ///< of each kept point
    std::vector<Index> slot;     ///< of each of the user's points, or -1 if it was dropped
};

/// A problem as methods see it: valid, without empty bins, with its points in spatial order, and
/// with every weight in the cost's own units.
struct Instance {
    /// Throws InputError when a point can reach no other.
    explicit Instance(const Problem& problem);

    [[nodiscard]] Index rows() const { return a.size(); }
    [[nodiscard]] Index cols() const { return b.size(); }

    Kind kind;
    std::shared_ptr<const Numbering> sources;
    std::shared_ptr<const Numbering> targets;
    Vector a;
    Vector b;
    CostPtr cost;
    double scale;
    double unit; ///< what the user's weights are multiples of
    double smallCost;
    double nu;
    double l1;
    double l2;
    double fixedCost = 0; ///< the unbalanced penalty on points whose every pair is forbidden
};

/// Potentials for all of the user's points. Dropped points get the largest feasible ones.
std::pair<std::vector<double>, std::vector<double>>
restoredPotentials(const Problem& problem, const Instance& instance, const Vector& f, const Vector& g);

} // namespace otlab
