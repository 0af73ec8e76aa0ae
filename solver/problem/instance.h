#pragma once

#include "costs/cost.h"

namespace otlab {

/// How one side's points map between the user's numbering and the solver's.
struct Numbering {
    Numbering(std::vector<Index> kept, Index total);

    /// One value for each of the user's points.
    [[nodiscard]] std::vector<double> restored(const Vector& values) const;

    std::vector<Index> original; ///< of each kept point
    std::vector<Index> slot;     ///< of each of the user's points, or -1 if it was dropped
};

/// The part of a prepared problem that no kind changes, and the slow part to find: the points that have
/// mass, in spatial order, and the cost between them.
struct Geometry {
    /// Past the deadline, it leaves out what only a long run needs.
    explicit Geometry(const Problem& problem);

    std::shared_ptr<const Numbering> sources;
    std::shared_ptr<const Numbering> targets;
    std::vector<Index> strandedSources; ///< left out, as their every pair is forbidden
    std::vector<Index> strandedTargets;
    CostPtr cost;
    double scale;
    double smallCost;
    bool hurried = false; ///< the deadline passed, so no other run should have it
};

class KindRules;

/// A problem as methods see it: valid, without empty bins, with its points in spatial order, and
/// with every weight in the cost's own units.
struct Instance {
    /// Throws InputError when a point can reach no other.
    Instance(const Problem& problem, const Geometry& geometry);

    [[nodiscard]] Index rows() const { return a.size(); }
    [[nodiscard]] Index cols() const { return b.size(); }

    const KindRules* kind;
    std::shared_ptr<const Numbering> sources;
    std::shared_ptr<const Numbering> targets;
    std::vector<Index> strandedTargets; ///< as in Geometry
    Vector a;
    Vector b;
    CostPtr cost;
    double scale;
    double unit; ///< what the user's weights are multiples of
    double smallCost;
    double nu = 0; ///< the weight of the quadratic term
    double l1 = 0; ///< the penalties on the marginals; 0 where both are constraints, infinite where one is
    double l2 = 0;
    double moved = 1;     ///< for partial transport, the mass to move, in the user's units
    double massUnit = 1;  ///< the user's mass in each unit of a and b
    double fixedCost = 0; ///< the unbalanced penalty on points whose every pair is forbidden
};

/// Potentials for all of the user's points. Dropped points get the largest that keep the bound proved.
std::pair<std::vector<double>, std::vector<double>>
restoredPotentials(const Problem& problem, const Instance& instance, const Vector& f, const Vector& g);

} // namespace otlab
