#include "exact/coarsening.h"

#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

std::pair<Support, Units> merged(const Table& points, const Units& units, Index others, bool onSphere)
{
    const Index each = 2 * points.rows() > others ? 2 : 1;
    const Index count = (points.rows() + each - 1) / each;
    Table centers = Table::Zero(count, points.cols());
    Units totals(count);
    for (Index i = 0; i < points.rows(); ++i) {
        centers.row(i / each) += double(units[i]) * points.row(i);
        totals[i / each] += units[i];
    }
    for (Index k = 0; k < count; ++k) {
        centers.row(k) /= double(totals[k]);
        if (const double length = onSphere ? centers.row(k).matrix().norm() : 1; length > 0.1)
            centers.row(k) /= length;
        else
            centers.row(k) = points.row(k * each);
    }
    if (std::ssize(units) > points.rows())
        totals.push_back(units.back()); // a spare stays as it is
    return {Support{std::move(centers), std::nullopt}, std::move(totals)};
}

/// Splits every point on one end of the flows in two. Its first half takes the flows that it
/// serves best, and so at most one flow is divided.
std::vector<UnitFlow> splitEnd(const std::vector<UnitFlow>& flows, std::int32_t UnitFlow::* end,
                               std::int32_t UnitFlow::* otherEnd, const Table& halves, const Units& units,
                               const Table& others, const GroundCost& ground)
{
    struct Ranked {
        double preference;
        UnitFlow flow;
    };
    const Index spare = (halves.rows() + 1) / 2;
    std::vector<Index> ends(spare + 2);
    for (const UnitFlow& flow : flows)
        ++ends[flow.*end + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<Ranked> ranked(flows.size());
    for (const UnitFlow& flow : flows) {
        const auto costFrom = [&](Index half) {
            return flow.*otherEnd == others.rows()
                       ? 0
                       : ground.between(&halves(std::min(half, halves.rows() - 1), 0),
                                        &others(flow.*otherEnd, 0), others.cols());
        };
        const Index first = Index{2} * (flow.*end);
        ranked[ends[flow.*end]++] = {costFrom(first) - costFrom(first + 1), flow};
    }

    std::vector<UnitFlow> result;
    result.reserve(flows.size() + ends.size());
    for (std::int32_t point = 0; point < spare; ++point) {
        const std::span group(ranked.begin() + (point > 0 ? ends[point - 1] : 0),
                              ranked.begin() + ends[point]);
        std::ranges::sort(group, {}, &Ranked::preference);
        std::int64_t room = units[Index{2} * point];
        for (const Ranked& entry : group) {
            const std::int64_t first = std::min(room, entry.flow.units);
            room -= first;
            for (const int half : {0, 1}) {
                UnitFlow piece = entry.flow;
                piece.*end = 2 * point + half;
                piece.units = half == 0 ? first : entry.flow.units - first;
                if (piece.units > 0)
                    result.push_back(piece);
            }
        }
    }
    for (Index k = ends[spare - 1]; k < ends[spare]; ++k)
        result.emplace_back(ranked[k].flow).*end = static_cast<std::int32_t>(halves.rows());
    return result;
}

} // namespace

Level coarsened(const Level& fine)
{
    const Cost& cost = fine.cost->withoutSpares();
    const bool onSphere = cost.formula()->radius > 0;
    auto [sources, supply] = merged(cost.sources().points, fine.supply, cost.cols(), onSphere);
    auto [targets, demand] = merged(cost.targets().points, fine.demand, cost.rows(), onSphere);
    return {withSpares(std::make_shared<Cost>(std::move(sources), std::move(targets), cost.ground()),
                       fine.cost->spares()),
            std::move(supply), std::move(demand)};
}

std::vector<UnitFlow> refined(std::vector<UnitFlow> flows, const Level& coarse, const Level& fine)
{
    const Cost& cost = fine.cost->withoutSpares();
    const Cost& rough = coarse.cost->withoutSpares();
    if (rough.rows() < cost.rows())
        flows = splitEnd(flows, &UnitFlow::source, &UnitFlow::target, cost.sources().points, fine.supply,
                         rough.targets().points, *cost.ground());
    if (rough.cols() < cost.cols())
        flows = splitEnd(flows, &UnitFlow::target, &UnitFlow::source, cost.targets().points, fine.demand,
                         cost.sources().points, *cost.ground());
    return flows;
}

} // namespace otlab
