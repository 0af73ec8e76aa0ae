#pragma once

#include "plan/coupling.h"

#include <array>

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
/// The tree is parent links only. A pivot walks its cycle, which gives the true reduced cost on the
/// way, and updates no potentials; those are found for all nodes at once when arcs are priced.
class Basis {
public:
    /// `flows` must be a forest that exceeds no supply or demand; the rest goes through the hub.
    Basis(const Cost& cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& flows,
          double hubPrice);

    /// Brings the pair into the tree if its reduced cost is below -tolerance.
    bool pivot(std::int32_t source, std::int32_t target, double cost, double tolerance);

    /// f_i + g_j = C_ij on the tree.
    void potentials(Vector& f, Vector& g);

    void setHubPrice(double price);
    [[nodiscard]] std::int64_t unitsThroughHub() const;

    /// The tree's pairs, those without flow included.
    [[nodiscard]] std::vector<UnitFlow> flows() const;

private:
    /// Each node holds the arc to its parent. Nodes are the sources, the targets, and the hub.
    struct Link {
        std::int32_t parent;
        std::int32_t size; ///< of its subtree
        double cost;
    };

    /// The nodes from the entering pair's source, and from its target, up to just below the apex.
    /// Along each, arcs lose and gain flow in turn, starting with a loss.
    using Cycle = std::array<std::span<const std::int32_t>, 2>;

    [[nodiscard]] bool isSource(std::int32_t node) const { return node < sources_; }
    void hangForest(const Cost& cost, const std::vector<UnitFlow>& flows);
    [[nodiscard]] Cycle cycleThrough(std::int32_t source, std::int32_t target);
    void exchange(const Cycle& cycle, double cost, std::int32_t source, std::int32_t target);

    std::int32_t sources_;
    std::int32_t hub_;
    std::vector<Link> links_;
    Units units_;
    std::array<std::vector<std::int32_t>, 2> paths_;
    std::vector<std::int32_t> order_;
    std::vector<std::int32_t> counts_;
    std::vector<double> potentials_;
};

} // namespace otlab
