#pragma once

#include "exact/pricing.h"
#include "plan/coupling.h"

#include <array>
#include <utility>

namespace otlab {

/// Masses as whole numbers of 2^-60 of the total, so that flows add up exactly and a degenerate
/// pivot is known for what it is.
using Units = std::vector<std::int64_t>;
inline constexpr double unitsPerMass = 0x1p60;

/// Every point gets at least one unit, and the total is exactly unitsPerMass.
Units toUnits(const Vector& masses);

/// Drops the flows that are only the rounding of the masses to units, such as 1e-18 in a matching.
std::vector<Flow> withoutCrumbs(std::vector<Flow> flows, const Vector& a, const Vector& b);

struct UnitFlow {
    std::int32_t source;
    std::int32_t target;
    std::int64_t units;
};

/// A basis of the network simplex: a strongly feasible spanning tree on the sources, the targets
/// and a hub. Mass may pass through the hub at a price, which makes any forest a feasible start and
/// caps what a pair can cost.
///
/// Potentials are lazy. A node's is found when it is asked for, by climbing to a node whose own is
/// known, and a pivot forgets those of the subtree that it moves. That subtree then hangs from the
/// entering pair, so the nodes nearby, which are asked for next, have only a short way to climb.
class Basis {
public:
    /// `flows` must be a forest that exceeds no supply or demand; the rest goes through the hub.
    Basis(const Cost& cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& flows,
          double hubPrice);

    /// f_i + g_j = C_ij on the tree.
    void potentials(Vector& f, Vector& g);
    /// The largest size of those that are known.
    [[nodiscard]] double largestPotential() const;

    /// The first of the arcs whose reduced cost is below `limit`, or their number.
    [[nodiscard]] Index firstBelow(std::span<const Arc> arcs, double limit);
    [[nodiscard]] double reducedCost(const Arc& arc)
    {
        return arc.cost - potentialOf(sources_ + arc.target) - potentialOf(arc.source);
    }
    /// The same from the pair's cycle, which loses fewer digits than its potentials do.
    [[nodiscard]] double costOfCycle(const Arc& arc);
    /// Brings the pair into the tree.
    void pivot(const Arc& arc);
    /// How many nodes have been visited since the last call.
    [[nodiscard]] Index takeSteps() { return std::exchange(steps_, 0); }

    void setHubPrice(double price);
    [[nodiscard]] std::int64_t unitsThroughHub() const;

    /// The tree's pairs, those without flow included.
    [[nodiscard]] std::vector<UnitFlow> flows() const;

private:
    static constexpr std::int32_t none = -1;

    /// Each node holds the arc to its parent. Nodes are the sources, the targets, and the hub.
    struct alignas(32) Link {
        std::int32_t parent;
        std::int32_t depth = 0; ///< known when the potential is
        /// A list of the children whose potentials are known.
        std::int32_t firstChild = none;
        std::int32_t next = none;
        std::int32_t previous = none;
        double cost = 0;
    };

    /// The nodes from the entering pair's source, and from its target, up to just below the apex.
    /// Along each, arcs lose and gain flow in turn, starting with a loss.
    using Cycle = std::array<std::span<const std::int32_t>, 2>;

    [[nodiscard]] bool isSource(std::int32_t node) const { return node < sources_; }
    void hangForest(const Cost& cost, const std::vector<UnitFlow>& flows);
    [[nodiscard]] double potentialOf(std::int32_t node)
    {
        return std::isnan(potentials_[node]) ? findPotential(node) : potentials_[node];
    }
    double findPotential(std::int32_t node);
    void forgetSubtree(std::int32_t top);
    [[nodiscard]] Cycle cycleThrough(std::int32_t source, std::int32_t target);
    [[nodiscard]] std::span<const std::int32_t> pathToEmptyArc(std::int32_t source, std::int32_t target);
    void turnOver(std::span<const std::int32_t> path, std::int32_t parent, double cost, std::int64_t units);

    std::int32_t sources_;
    std::int32_t hub_;
    std::vector<Link> links_;
    Units units_;
    std::array<std::vector<std::int32_t>, 2> paths_;
    std::vector<std::int32_t> pending_;
    std::vector<double> potentials_; ///< NaN where unknown
    Index steps_ = 0;
    Index sinceDegenerate_ = 0; ///< pivots that moved mass, after which an empty arc is not worth looking for
};

} // namespace otlab
