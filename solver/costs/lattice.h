#pragma once

#include "problem/arrays.h"

#include <optional>

namespace otlab {

/// The crossings of some lines along each axis. Under city-block distance, every move between two of these
/// nodes is a walk from neighbor to neighbor, so that m x n pairs come down to a few edges per node.
struct Lattice {
    [[nodiscard]] Index size() const;
    /// Nodes are counted with the last axis fastest. This is how far apart neighbors along an axis are.
    [[nodiscard]] Index stride(Index axis) const;
    [[nodiscard]] Index extent(Index axis) const { return std::ssize(lines[axis]); }

    /// Lowers each node's value to the least, over all nodes, of their value plus the distance to them.
    void spread(Vector& values) const;

    std::vector<std::vector<double>> lines; ///< ascending coordinates, for each axis
};

/// The node of each point of both sides.
struct Placement {
    using Nodes = std::shared_ptr<const std::vector<std::int32_t>>;

    /// min_j (|p_i - q_j| - g_j) for each source, in time proportional to the nodes.
    [[nodiscard]] Vector cTransform(const Vector& g) const;

    std::shared_ptr<const Lattice> lattice;
    Nodes sources;
    Nodes targets;
};

/// Points on a line have one, and so do pixels. Nothing, if it would have far more nodes than there are
/// points.
std::optional<Placement> placeOnLattice(const Table& sources, const Table& targets);

} // namespace otlab
