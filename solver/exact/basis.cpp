#include "exact/basis.h"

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
               flow.mass < 1e-6 * std::min(a[flow.source] / totalA, b[flow.target] / totalB);
    });
    return flows;
}

Basis::Basis(const Cost& cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& flows,
             double hubPrice)
    : sources_(static_cast<std::int32_t>(supply.size())),
      hub_(sources_ + static_cast<std::int32_t>(demand.size())), links_(hub_ + 1, {hub_, 1, 0}),
      units_(supply), order_(hub_ + 1), counts_(hub_ + 3), potentials_(hub_ + 1)
{
    units_.insert(units_.end(), demand.begin(), demand.end());
    hangForest(cost, flows);
    links_[hub_].size = hub_ + 1;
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
    const auto peel = [&](std::int32_t node) {
        while (degree[node] == 1 && !spared[node]) {
            const UnitFlow& flow = flows[remaining[node]];
            const std::int32_t parent = isSource(node) ? sources_ + flow.target : flow.source;
            if (isSource(node) && degree[parent] == 1 && !spared[parent]) {
                spared[node] = true;
                node = parent;
                continue;
            }
            links_[node].parent = parent;
            links_[node].cost = cost.at(flow.source, flow.target);
            links_[parent].size += links_[node].size;
            units_[node] = flow.units;
            degree[node] = 0;
            --degree[parent];
            remaining[parent] ^= remaining[node];
            node = parent;
        }
    };
    for (std::int32_t node = 0; node < hub_; ++node)
        peel(node);
}

void Basis::setHubPrice(double price)
{
    for (std::int32_t node = sources_; node < hub_; ++node) {
        if (links_[node].parent == hub_)
            links_[node].cost = price;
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

Basis::Cycle Basis::cycleThrough(std::int32_t source, std::int32_t target)
{
    // The end with the smaller subtree cannot be the apex, so it climbs. Which one that is cannot
    // be predicted, hence the masks.
    const Link* links = links_.data();
    std::int32_t* first = paths_[0].data();
    std::int32_t* second = paths_[1].data();
    while (source != target) {
        const std::int32_t sourceClimbs = links[source].size < links[target].size ? 1 : 0;
        *first = source;
        *second = target;
        first += sourceClimbs;
        second += 1 - sourceClimbs;
        source ^= (source ^ links[source].parent) & -sourceClimbs;
        target ^= (target ^ links[target].parent) & (sourceClimbs - 1);
    }
    return {{{paths_[0].data(), first}, {paths_[1].data(), second}}};
}

bool Basis::pivot(std::int32_t source, std::int32_t target, double cost, double tolerance)
{
    const Cycle cycle = cycleThrough(source, sources_ + target);
    double reducedCost = cost;
    for (const auto& path : cycle) {
        std::size_t k = 0;
        for (; k + 1 < path.size(); k += 2)
            reducedCost += links_[path[k + 1]].cost - links_[path[k]].cost;
        reducedCost -= k < path.size() ? links_[path[k]].cost : 0;
    }
    if (reducedCost >= -tolerance)
        return false;
    exchange(cycle, cost, source, sources_ + target);
    return true;
}

void Basis::exchange(const Cycle& cycle, double cost, std::int32_t source, std::int32_t target)
{
    // Of the arcs that empty, the last from the apex leaves: that keeps the tree strongly feasible.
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
    const auto path = cycle[leavingSide];
    const std::int32_t moved = links_[path[leaving]].size;
    for (const int side : {0, 1}) {
        std::int64_t change = -units;
        for (const std::int32_t node : cycle[side]) {
            units_[node] += change;
            links_[node].size += side == leavingSide ? -moved : moved;
            change = -change;
        }
    }
    // The path up to the leaving arc turns over, and hangs from the entering one.
    for (std::size_t k = leaving; k > 0; --k) {
        const Link below = links_[path[k - 1]];
        links_[path[k]] = {path[k - 1], -below.size, below.cost};
        units_[path[k]] = units_[path[k - 1]];
    }
    links_[path[0]] = {leavingSide == 0 ? target : source, moved, cost};
    units_[path[0]] = units;
}

void Basis::potentials(Vector& f, Vector& g)
{
    // Sorting by subtree size puts parents before their children.
    std::ranges::fill(counts_, 0);
    for (const Link& link : links_)
        ++counts_[link.size + 1];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (std::int32_t node = 0; node <= hub_; ++node)
        order_[counts_[links_[node].size]++] = node;
    for (std::int32_t k = hub_ - 1; k >= 0; --k) {
        const Link& link = links_[order_[k]];
        potentials_[order_[k]] = link.cost - potentials_[link.parent];
    }
    f = Eigen::Map<Vector>(potentials_.data(), sources_);
    g = Eigen::Map<Vector>(potentials_.data() + sources_, hub_ - sources_);
}

} // namespace otlab
