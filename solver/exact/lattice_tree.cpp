#include "exact/lattice_tree.h"

#include "kernels/parallel.h"

#include <numeric>
#include <ranges>

namespace otlab {

namespace {

double lengthOf(const Lattice& lattice, Index first, Index second)
{
    double length = 0;
    for (const std::vector<double>& lines : lattice.lines | std::views::reverse) {
        length += std::abs(lines[first % std::ssize(lines)] - lines[second % std::ssize(lines)]);
        first /= std::ssize(lines);
        second /= std::ssize(lines);
    }
    return length;
}

/// For each node, a list of the points of one side that still wait for a partner.
class Waiting {
public:
    Waiting(const std::vector<std::int32_t>& nodeOf, Index nodes)
        : first_(nodes, none), last_(nodes, none), next_(nodeOf.size(), none)
    {
        for (std::int32_t point = 0; point < std::ssize(nodeOf); ++point)
            append(nodeOf[point], point, point);
    }

    [[nodiscard]] bool any(Index node) const { return first_[node] != none; }
    [[nodiscard]] std::int32_t front(Index node) const { return first_[node]; }
    void pop(Index node) { first_[node] = next_[first_[node]]; }

    void handOn(Index node, Index parent)
    {
        if (any(node))
            append(parent, first_[node], last_[node]);
    }

private:
    void append(Index node, std::int32_t first, std::int32_t last)
    {
        (any(node) ? next_[last_[node]] : first_[node]) = first;
        last_[node] = last;
    }

    static constexpr std::int32_t none = -1;
    std::vector<std::int32_t> first_;
    std::vector<std::int32_t> last_;
    std::vector<std::int32_t> next_;
};

} // namespace

LatticeTree::LatticeTree(const Lattice& lattice, const Units& excess, const std::vector<Edge>& edges)
    : lattice_(lattice), links_(excess.size(), {0, 1, 0}), units_(excess)
{
    // Peel the tree from its leaves to node 0. A node's one remaining neighbor is the XOR of all that it had.
    std::vector<std::int32_t> degree(excess.size());
    for (const auto& [first, second] : edges) {
        ++degree[first];
        ++degree[second];
        links_[first].parent ^= second;
        links_[second].parent ^= first;
    }
    for (std::int32_t leaf = 1; leaf < std::ssize(excess); ++leaf) {
        for (std::int32_t node = leaf; node != 0 && degree[node] == 1; node = links_[node].parent) {
            Link& link = links_[node];
            degree[node] = 0;
            --degree[link.parent];
            links_[link.parent].parent ^= node;
            links_[link.parent].size += link.size;
            units_[link.parent] += units_[node];
            // An empty edge points to the root, which keeps the simplex from cycling.
            link.drop = (units_[node] < 0 ? -1 : 1) * lengthOf(lattice, node, link.parent);
            units_[node] = std::abs(units_[node]);
        }
    }
    for (auto& path : paths_)
        path.resize(excess.size());
}

std::vector<std::int32_t> LatticeTree::childrenFirst() const
{
    std::vector<std::int32_t> counts(links_.size() + 2);
    for (const Link& link : links_)
        ++counts[link.size + 1];
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    std::vector<std::int32_t> order(links_.size());
    for (std::int32_t node = 0; node < std::ssize(links_); ++node)
        order[counts[links_[node].size]++] = node;
    return order;
}

Vector LatticeTree::heights() const
{
    const std::vector<std::int32_t> order = childrenFirst();
    Vector result = Vector::Zero(std::ssize(links_));
    for (Index k = std::ssize(order) - 1; k >= 0; --k)
        result[order[k]] = result[links_[order[k]].parent] + links_[order[k]].drop;
    return result;
}

std::vector<LatticeTree::Edge> LatticeTree::edges() const
{
    std::vector<Edge> all;
    all.reserve(links_.size());
    for (std::int32_t node = 1; node < std::ssize(links_); ++node)
        all.push_back({node, links_[node].parent});
    return all;
}

Index LatticeTree::pivotRound()
{
    const Vector height = heights();
    const double tolerance = 4e-15 * height.abs().maxCoeff();
    const Index axes = std::ssize(lattice_.lines);
    std::vector<Index> place(axes);
    Index pivots = 0;
    for (std::int32_t node = 0; node < height.size(); ++node) {
        double worst = tolerance;
        Index best = -1;
        double bestLength = 0;
        Index stride = 1;
        for (Index axis = axes - 1; axis >= 0; stride *= lattice_.extent(axis--)) {
            const std::vector<double>& lines = lattice_.lines[axis];
            for (const Index step : {-1, 1}) {
                const Index line = place[axis] + step;
                if (line < 0 || line == std::ssize(lines))
                    continue;
                const double length = std::abs(lines[line] - lines[place[axis]]);
                if (const double violation = height[node] - height[node + step * stride] - length;
                    violation > worst) {
                    worst = violation;
                    best = node + step * stride;
                    bestLength = length;
                }
            }
        }
        if (best >= 0 && pivot(node, static_cast<std::int32_t>(best), bestLength, tolerance / 2))
            ++pivots;
        for (Index axis = axes - 1; axis >= 0 && ++place[axis] == lattice_.extent(axis); --axis)
            place[axis] = 0;
        kernels::checkDeadline(node % 4096 == 0 ? 0 : 1);
    }
    return pivots;
}

bool LatticeTree::pivot(std::int32_t from, std::int32_t to, double length, double tolerance)
{
    // Mass would come down to `from`, cross the new edge, and climb from `to`.
    std::array<std::int32_t, 2> ends{from, to};
    std::array<Index, 2> counts{};
    std::array<double, 2> drops{};
    while (ends[0] != ends[1]) {
        const int side = links_[ends[0]].size < links_[ends[1]].size ? 0 : 1;
        paths_[side][counts[side]++] = ends[side];
        drops[side] += links_[ends[side]].drop;
        ends[side] = links_[ends[side]].parent;
    }
    if (drops[0] - drops[1] - length <= tolerance)
        return false;

    // Of the edges that empty, the last from the apex leaves.
    const auto loses = [&](int side, std::int32_t node) { return (links_[node].drop > 0) == (side == 0); };
    std::int64_t units = std::numeric_limits<std::int64_t>::max();
    int leavingSide = 0;
    Index leaving = 0;
    for (const int side : {0, 1}) {
        for (Index k = 0; k < counts[side]; ++k) {
            if (const std::int32_t node = paths_[side][k]; units_[node] - side < units && loses(side, node)) {
                units = units_[node];
                leavingSide = side;
                leaving = k;
            }
        }
    }
    const std::vector<std::int32_t>& path = paths_[leavingSide];
    const std::int32_t moved = links_[path[leaving]].size;
    for (const int side : {0, 1}) {
        for (const std::int32_t node : std::span(paths_[side].data(), counts[side])) {
            units_[node] += loses(side, node) ? -units : units;
            links_[node].size += side == leavingSide ? -moved : moved;
        }
    }
    for (Index k = leaving; k > 0; --k) {
        const Link below = links_[path[k - 1]];
        links_[path[k]] = {path[k - 1], -below.size, -below.drop};
        units_[path[k]] = units_[path[k - 1]];
    }
    links_[path[0]] = leavingSide == 0 ? Link{to, moved, length} : Link{from, moved, -length};
    units_[path[0]] = units;
    return true;
}

std::vector<UnitFlow> LatticeTree::matching(const Placement& placement, Units supply, Units demand) const
{
    Waiting sources(*placement.sources, std::ssize(links_));
    Waiting targets(*placement.targets, std::ssize(links_));
    std::vector<UnitFlow> flows;
    for (const std::int32_t node : childrenFirst()) {
        while (sources.any(node) && targets.any(node)) {
            const std::int32_t i = sources.front(node);
            const std::int32_t j = targets.front(node);
            const std::int64_t units = std::min(supply[i], demand[j]);
            flows.push_back({i, j, units});
            supply[i] -= units;
            demand[j] -= units;
            if (supply[i] == 0)
                sources.pop(node);
            if (demand[j] == 0)
                targets.pop(node);
        }
        sources.handOn(node, links_[node].parent);
        targets.handOn(node, links_[node].parent);
    }
    return flows;
}

} // namespace otlab
