#pragma once

#include "exact/pricing.h"
#include "methods/method.h"

namespace otlab {

/// An active-set method for unbalanced transport, whose optimal support is a forest. On a tree,
/// f_i + g_j = C_ij fixes the potentials up to a shift, the shift that balances the tree fixes the
/// marginals, and the flows follow from the leaves inward. The forest is kept optimal for its arcs.
///
/// A point's mass falls as exp(-potential / penalty), which soon underflows at a small penalty. So a point
/// that is too light to show in any sum leaves the forest, and rests at a fixed potential until an arc wakes
/// it.
class Forest {
public:
    /// `flows` must be a forest that touches every point of a side that is held.
    Forest(const Instance& instance, const std::vector<Flow>& flows, Meter& meter);

    /// Adds a violated arc, and drops those that then empty.
    void enter(const Arc& arc, Meter& meter);

    [[nodiscard]] double reducedCost(const Arc& arc) const
    {
        return arc.cost - potentials_[arc.source] - potentials_[rows_ + arc.target];
    }
    [[nodiscard]] Vector f() const { return potentials_.head(rows_); }
    [[nodiscard]] Vector g() const { return potentials_.tail(potentials_.size() - rows_); }
    [[nodiscard]] std::vector<Flow> flows() const;

private:
    struct Edge {
        Index ends; ///< the XOR of its two nodes, so that either gives the other
        double cost;
        double flow;
    };

    /// A node of the tree in hand, in breadth-first order.
    struct Visit {
        Index node;
        Index parent; ///< its place in that order
        Index edge;
    };

    void link(Index source, Index target, double cost, double flow);
    void cut(Index node, Index edge);
    [[nodiscard]] double penaltyOf(Index node) const { return node < rows_ ? instance_.l1 : instance_.l2; }
    /// Cuts the walked tree's lightest points loose, and adds what they held to `pending`.
    void restLightPoints(std::vector<Index>& pending);
    void walk(Index root);
    /// Sets the walked tree's potentials, and returns the optimal flow on each visit's edge.
    Vector solveWalked();
    /// Moves the flows of a node's tree to their optimum, cutting the edges that empty on the way.
    void settle(Index root, Meter& meter);

    const Instance& instance_;
    Index rows_;
    Vector logMasses_;
    Vector potentials_;
    std::vector<Edge> edges_;
    std::vector<Index> freeEdges_;
    std::vector<std::vector<Index>> incident_;
    std::vector<Visit> visits_;
};

} // namespace otlab
