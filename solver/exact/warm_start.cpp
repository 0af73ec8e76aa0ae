#include "exact/warm_start.h"

#include "costs/slack_search.h"

namespace otlab {

namespace {

/// From a far answer the simplex needs up to a hundred times the work of a cold run. So a start gets about
/// the least that a cold run ever takes, counted in searches of all pairs.
constexpr double searchesForAnyStart = 12;
/// One that is optimal but for a few points takes less than a cold run, however hard the problem.
constexpr double searchesForNearStart = 100;
constexpr double fewPoints = 4;

/// In this order, a forest's flows follow from its masses. Flows on cycles come last, heaviest first.
std::vector<Flow> leavesFirst(std::vector<Flow> flows, Index rows, Index cols)
{
    std::vector<Index> degree(rows + cols);
    std::vector<Index> remaining(rows + cols); // the XOR of a node's flows
    const auto count = [&](Index k, Index change) {
        for (const Index node : {flows[k].source, rows + flows[k].target}) {
            degree[node] += change;
            remaining[node] ^= k;
        }
    };
    for (Index k = 0; k < std::ssize(flows); ++k)
        count(k, 1);
    std::vector<Flow> ordered;
    for (Index first = 0; first < rows + cols; ++first) {
        for (Index node = first; degree[node] == 1;) {
            Flow& flow = flows[remaining[node]];
            count(remaining[node], -1);
            ordered.push_back(flow);
            flow.mass = 0;
            node = node < rows ? rows + flow.target : flow.source;
        }
    }
    std::erase_if(flows, [](const Flow& flow) { return flow.mass == 0; });
    std::ranges::stable_sort(flows, std::greater(), &Flow::mass);
    ordered.insert(ordered.end(), flows.begin(), flows.end());
    return ordered;
}

/// An earlier plan's pairs, with this level's masses. Each flow empties one of its ends, so they make a
/// forest that Basis can take.
std::vector<UnitFlow> refilled(const std::vector<Flow>& earlier, Level level, double hubPrice)
{
    std::vector<UnitFlow> flows;
    for (const auto& [i, j, mass] : leavesFirst(earlier, level.cost->rows(), level.cost->cols())) {
        const std::int64_t units =
            level.cost->at(i, j) < hubPrice ? std::min(level.supply[i], level.demand[j]) : 0;
        if (units > 0)
            flows.push_back({static_cast<std::int32_t>(i), static_cast<std::int32_t>(j), units});
        level.supply[i] -= units;
        level.demand[j] -= units;
    }
    return flows;
}

/// Whether all the mass but that of a few points is on pairs without slack.
bool isNear(const std::vector<UnitFlow>& flows, const Cost& cost, const Vector& f, const Vector& g)
{
    double misplaced = unitsPerMass;
    const double noise = 1e-11 * (f.abs().maxCoeff() + g.abs().maxCoeff());
    for (const auto& [i, j, units] : flows)
        misplaced -= std::abs(cost.at(i, j) - f[i] - g[j]) <= noise ? double(units) : 0;
    return misplaced / unitsPerMass * double(std::max(cost.rows(), cost.cols())) <= fewPoints;
}

} // namespace

std::optional<FirstBasis> firstBasisFrom(const WarmStart& start, const Level& level, double hubPrice)
{
    const Cost& cost = *level.cost;
    std::vector<UnitFlow> flows = refilled(start.flows, level, hubPrice);
    const bool mayBeNear = isNear(flows, cost, start.f, start.g);
    // Under ill-fitting potentials a search visits every pair, which a large problem cannot risk.
    if (!mayBeNear && cost.entries() > 4 * cost.searchWork())
        return std::nullopt;

    const double workIfNear = searchesForNearStart * cost.searchWork();
    Vector f = cTransform(cost, start.g);
    if (mayBeNear) {
        if (isNear(flows, cost, f, start.g))
            return FirstBasis{std::move(flows), std::move(f), start.g, workIfNear};
        // If it is a target that has moved, the sources' potentials are the ones that still hold.
        if (Vector g = cTransformOfColumns(cost, start.f); isNear(flows, cost, start.f, g))
            return FirstBasis{std::move(flows), start.f, std::move(g), workIfNear};
    }
    return FirstBasis{std::move(flows), std::move(f), start.g, searchesForAnyStart * cost.searchWork()};
}

} // namespace otlab
