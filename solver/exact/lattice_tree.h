#pragma once

#include "costs/lattice.h"
#include "exact/basis.h"

namespace otlab {

/// A basis of the network simplex on a lattice: a spanning tree of edges between neighbors. Mass may cross
/// an edge either way, so every tree is feasible. As in Basis, it is parent links only.
class LatticeTree {
public:
    using Edge = std::array<std::int32_t, 2>;

    /// `excess` is each node's supply less its demand. The edges must span the lattice, which must outlive
    /// it.
    LatticeTree(const Lattice& lattice, const Units& excess, const std::vector<Edge>& edges);

    /// Tries the most violated edge of each node, and returns the number of pivots: 0 proves it optimal.
    Index pivotRound();

    [[nodiscard]] std::vector<Edge> edges() const;
    /// Mass flows from high to low. At the optimum, neighbors differ by no more than their distance.
    [[nodiscard]] Vector heights() const;
    /// Pairs sources with targets along the tree's flows.
    [[nodiscard]] std::vector<UnitFlow> matching(const Placement& placement, Units supply,
                                                 Units demand) const;

private:
    struct Link {
        std::int32_t parent;
        std::int32_t size; ///< of its subtree
        double drop;       ///< the edge's length, negative if the mass comes from the parent
    };

    [[nodiscard]] std::vector<std::int32_t> childrenFirst() const;
    bool pivot(std::int32_t from, std::int32_t to, double length, double tolerance);

    const Lattice& lattice_;
    std::vector<Link> links_;
    Units units_;
    std::array<std::vector<std::int32_t>, 2> paths_;
};

} // namespace otlab
