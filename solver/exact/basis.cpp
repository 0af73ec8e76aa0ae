#include "exact/basis.h"

#include "plan/marginals.h"

#include <algorithm>
#include <numeric>

namespace otlab {

Units toUnits(const Vector& masses)
{
    const long double total = std::accumulate(masses.begin(), masses.end(), 0.0L);
    Units units(masses.size());
    // Rounding the running sum keeps every error within one unit.
    long double sum = 0;
    std::int64_t given = 0;
    for (Index i = 0; i < masses.size(); ++i) {
        sum += masses[i];
        units[i] = std::max<std::int64_t>(1, std::llrint(sum / total * unitsPerMass) - given);
        given += units[i];
    }
    *std::ranges::max_element(units) += static_cast<std::int64_t>(unitsPerMass) - given;
    return units;
}

std::vector<Flow> withoutCrumbs(std::vector<Flow> flows, const Vector& a, const Vector& b)
{
    const double noise = 3e-16 + double(a.size() + b.size()) / unitsPerMass;
    const double totalA = a.sum();
    const double totalB = b.sum();
    std::erase_if(flows, [&](const Flow& flow) {
        return flow.mass < noise &&
               flow.mass < massTolerance / 2 * std::min(a[flow.source] / totalA, b[flow.target] / totalB);
    });
    return flows;
}

Basis::Basis(const Cost& cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& flows,
             double hubPrice)
    : sources_(static_cast<std::int32_t>(supply.size())),
      hub_(sources_ + static_cast<std::int32_t>(demand.size())), links_(hub_ + 1, {hub_}), units_(supply),
      pending_(hub_ + 1), potentials_(hub_ + 1, NAN)
{
    units_.insert(units_.end(), demand.begin(), demand.end());
    hangForest(cost, flows);
    potentials_[hub_] = 0;
    setHubPrice(hubPrice);
    for (auto& path : paths_)
        path.resize(hub_ + 1);
}

void Basis::hangForest(const Cost& cost, const std::vector<UnitFlow>& flows)
{
    // Peel the forest from its leaves. A node's one remaining arc is the XOR of all that it had.
    std::vector<std::int32_t> degree(hub_);
    std::vector<std::int32_t> remaining(hub_);
    for (std::int32_t k = 0; k < std::ssize(flows); ++k) {
        for (const std::int32_t node : {flows[k].source, sources_ + flows[k].target}) {
            degree[node] += flows[k].units > 0 ? 1 : 0;
            remaining[node] ^= flows[k].units > 0 ? k : 0;
            units_[node] -= flows[k].units;
        }
    }
    // A tree hangs from its one node that has mass left. Failing that it hangs from a source, as an
    // empty arc must point toward the hub.
    std::vector<bool> spared(hub_);
    for (std::int32_t node = 0; node < hub_; ++node)
        spared[node] = units_[node] > 0;
    // Leaves go in turn, so a tree that may choose hangs from its middle, and pivots move less of it.
    std::vector<std::int32_t> leaves;
    leaves.reserve(hub_);
    for (std::int32_t node = 0; node < hub_; ++node) {
        if (degree[node] == 1)
            leaves.push_back(node);
    }
    for (std::size_t k = 0; k < leaves.size(); ++k) {
        std::int32_t node = leaves[k];
        if (degree[node] != 1 || spared[node])
            continue;
        const UnitFlow& flow = flows[remaining[node]];
        std::int32_t parent = isSource(node) ? sources_ + flow.target : flow.source;
        if (isSource(node) && degree[parent] == 1 && !spared[parent])
            std::swap(node, parent);
        links_[node].parent = parent;
        links_[node].cost = cost.at(flow.source, flow.target);
        units_[node] = flow.units;
        degree[node] = 0;
        remaining[parent] ^= remaining[node];
        if (--degree[parent] == 1)
            leaves.push_back(parent);
    }
}

void Basis::setHubPrice(double price)
{
    for (std::int32_t node = sources_; node < hub_; ++node) {
        if (links_[node].parent == hub_) {
            forgetSubtree(node);
            links_[node].cost = price;
        }
    }
}

std::int64_t Basis::unitsThroughHub() const
{
    std::int64_t units = 0;
    for (std::int32_t node = 0; node < sources_; ++node)
        units += links_[node].parent == hub_ ? units_[node] : 0;
    return units;
}

std::vector<UnitFlow> Basis::flows() const
{
    std::vector<UnitFlow> flows;
    flows.reserve(hub_);
    for (std::int32_t node = 0; node < hub_; ++node) {
        const std::int32_t parent = links_[node].parent;
        if (parent != hub_)
            flows.push_back({std::min(node, parent), std::max(node, parent) - sources_, units_[node]});
    }
    return flows;
}

double Basis::findPotential(std::int32_t node)
{
    Link* links = links_.data();
    double* potentials = potentials_.data();
    std::int32_t* climbed = pending_.data();
    Index count = 0;
    do {
        climbed[count++] = node;
        node = links[node].parent;
    } while (std::isnan(potentials[node]));
    steps_ += count;

    // Only the first child of the way down can have siblings.
    if (const std::int32_t sibling = links[node].firstChild; sibling != none)
        links[sibling].previous = climbed[count - 1];
    double potential = potentials[node];
    std::int32_t depth = links[node].depth;
    while (count > 0) {
        const std::int32_t child = climbed[--count];
        links[child].next = std::exchange(links[node].firstChild, child);
        links[child].previous = none;
        links[child].depth = ++depth;
        potentials[child] = potential = links[child].cost - potential;
        node = child;
    }
    return potential;
}

void Basis::forgetSubtree(std::int32_t top)
{
    if (std::isnan(potentials_[top]))
        return;
    Link* links = links_.data();
    const Link link = links[top];
    (link.previous == none ? links[link.parent].firstChild : links[link.previous].next) = link.next;
    if (link.next != none)
        links[link.next].previous = link.previous;
    links[top].next = none;

    // A queue lets the visits overlap, and no branch depends on the tree's shape.
    std::int32_t* queue = pending_.data();
    Index size = 1;
    queue[0] = top;
    for (Index k = 0; k < size; ++k) {
        const std::int32_t node = queue[k];
        potentials_[node] = NAN;
        for (const std::int32_t further : {std::exchange(links[node].firstChild, none), links[node].next}) {
            queue[size] = further;
            size += further != none ? 1 : 0;
        }
    }
}

void Basis::potentials(Vector& f, Vector& g)
{
    f.resize(sources_);
    g.resize(hub_ - sources_);
    for (std::int32_t node = 0; node < hub_; ++node)
        (isSource(node) ? f[node] : g[node - sources_]) = potentialOf(node);
}

double Basis::largestPotential() const
{
    const auto sizes = Eigen::Map<const Vector>(potentials_.data(), hub_ + 1).abs();
    return sizes.maxCoeff<Eigen::PropagateNumbers>();
}

Basis::Cycle Basis::cycleThrough(std::int32_t source, std::int32_t target)
{
    static_cast<void>(potentialOf(source) + potentialOf(target)); // and so their depths
    const Link* links = links_.data();
    std::int32_t* first = paths_[0].data();
    std::int32_t* second = paths_[1].data();
    const std::int32_t deeper = links[source].depth - links[target].depth;
    for (std::int32_t k = 0; k < deeper; ++k)
        *first++ = std::exchange(source, links[source].parent);
    for (std::int32_t k = 0; k > deeper; --k)
        *second++ = std::exchange(target, links[target].parent);
    while (source != target) {
        *first++ = std::exchange(source, links[source].parent);
        *second++ = std::exchange(target, links[target].parent);
    }
    const Cycle cycle{{{paths_[0].data(), first}, {paths_[1].data(), second}}};
    steps_ += std::ssize(cycle[0]) + std::ssize(cycle[1]);
    return cycle;
}

Index Basis::firstBelow(std::span<const Arc> arcs, double limit)
{
    const double* f = potentials_.data();
    const double* g = f + sources_;
    // The first test also holds where a potential is unknown.
    return std::ranges::find_if(arcs,
                                [&](const Arc& arc) {
                                    return !(arc.cost - g[arc.target] - f[arc.source] >= limit) &&
                                           reducedCost(arc) < limit;
                                }) -
           arcs.begin();
}

double Basis::costOfCycle(const Arc& arc)
{
    double sum = arc.cost;
    for (const auto& path : cycleThrough(arc.source, sources_ + arc.target)) {
        std::size_t k = 0;
        for (; k + 1 < path.size(); k += 2)
            sum += links_[path[k + 1]].cost - links_[path[k]].cost;
        sum -= k < path.size() ? links_[path[k]].cost : 0;
    }
    return sum;
}

/// In a matching most pivots move no mass, as an empty arc is just above the source. That arc leaves
/// whatever the rest of the cycle holds, so the cycle need not be walked. Empty if there is no such arc.
std::span<const std::int32_t> Basis::pathToEmptyArc(std::int32_t source, std::int32_t target)
{
    constexpr std::size_t longestLook = 32;
    constexpr std::int32_t longestClimb = 48;
    std::int32_t* path = paths_[0].data();
    std::size_t length = 0;
    std::int32_t node = source;
    for (; units_[node] > 0; node = links_[path[length - 1]].parent) {
        path[length++] = node;
        path[length++] = links_[node].parent;
        if (length >= longestLook || links_[node].depth <= 2)
            return {};
    }
    path[length++] = node;
    // The arc is on the cycle unless the target is below it.
    const std::int32_t deeper = links_[target].depth - links_[node].depth;
    if (deeper > longestClimb) {
        forgetSubtree(node);
        return {path, std::isnan(potentials_[target]) ? 0 : length};
    }
    for (std::int32_t k = 0; k < deeper; ++k)
        target = links_[target].parent;
    return {path, target == node ? 0 : length};
}

void Basis::pivot(const Arc& arc)
{
    const std::int32_t source = arc.source;
    const std::int32_t target = sources_ + arc.target;
    static_cast<void>(potentialOf(source) + potentialOf(target));
    constexpr Index patience = 16;
    if (sinceDegenerate_++ < patience) {
        if (const auto path = pathToEmptyArc(source, target); !path.empty()) {
            sinceDegenerate_ = 0;
            turnOver(path, target, arc.cost, 0);
            return;
        }
    }

    // Of the arcs that empty, the last from the apex leaves: that keeps the tree strongly feasible.
    const Cycle cycle = cycleThrough(source, target);
    std::int64_t units = std::numeric_limits<std::int64_t>::max();
    int leavingSide = 0;
    std::size_t leaving = 0;
    for (const int side : {0, 1}) {
        for (std::size_t k = 0; k < cycle[side].size(); k += 2) {
            if (units_[cycle[side][k]] - side < units) {
                units = units_[cycle[side][k]];
                leavingSide = side;
                leaving = k;
            }
        }
    }
    if (units == 0)
        sinceDegenerate_ = 0;
    for (const auto& path : cycle) {
        std::int64_t change = -units;
        for (const std::int32_t node : path)
            units_[node] += std::exchange(change, -change);
    }
    turnOver(cycle[leavingSide].first(leaving + 1), leavingSide == 0 ? target : source, arc.cost, units);
}

/// The last node's arc leaves, and the path hangs by its first node from the entering arc.
void Basis::turnOver(std::span<const std::int32_t> path, std::int32_t parent, double cost, std::int64_t units)
{
    forgetSubtree(path.back());
    for (const std::int32_t node : path) {
        links_[node].parent = std::exchange(parent, node);
        std::swap(links_[node].cost, cost);
        std::swap(units_[node], units);
    }
}

} // namespace otlab
