#include "exact/coarsening.h"

#include "costs/slack_search.h"

#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

/// Some neighbors on one side, `each` at a time. A spare, which comes after the `points`, stays as it is.
struct Groups {
    Groups(const Units& units, Index points, Index eachGroup)
        : each(eachGroup), count((points + each - 1) / each), totals(count), shares(points)
    {
        for (Index i = 0; i < points; ++i)
            totals[i / each] += units[i];
        for (Index i = 0; i < points; ++i)
            shares[i] = double(units[i]) / double(totals[i / each]);
        if (std::ssize(units) > points)
            totals.push_back(units.back());
    }

    Index each;
    Index count;
    Units totals;
    Vector shares; ///< of each point in its group's mass
};

Support centersOf(const Table& points, const Groups& groups, const kernels::Formula& formula)
{
    Table centers = Table::Zero(groups.count, points.cols());
    for (Index i = 0; i < points.rows(); ++i)
        centers.row(i / groups.each) += groups.shares[i] * points.row(i);
    // The center of two points on either side of a seam is on the short way between them.
    for (Index axis = 0; axis < points.cols(); ++axis) {
        const double period = formula.periodOf(axis);
        for (Index i = 1; period > 0 && groups.each == 2 && i < points.rows(); i += 2) {
            const double step = std::remainder(points(i, axis) - points(i - 1, axis), period);
            centers(i / 2, axis) = std::fmod(points(i - 1, axis) + groups.shares[i] * step + period, period);
        }
    }
    for (Index k = 0; k < groups.count && formula.radius > 0; ++k) {
        if (const double length = centers.row(k).matrix().norm(); length > 0.1)
            centers.row(k) /= length;
        else
            centers.row(k) = points.row(k * groups.each);
    }
    return {std::move(centers), std::nullopt};
}

void meanRow(const Cost& cost, const Groups& rows, Index group, Vector& mean)
{
    Vector scratch;
    const Index first = group * rows.each;
    mean = rows.shares[first] * cost.row(first, scratch);
    for (Index i = first + 1; i < std::min(first + rows.each, cost.rows()); ++i)
        mean += rows.shares[i] * cost.row(i, scratch);
}

CostPtr averaged(const Cost& cost, const Groups& rows, const Groups& cols)
{
    auto matrix = std::make_shared<Matrix>(rows.count, cols.count);
    kernels::forParts(rows.count, kernels::partsFor(cost.entries()), [&](kernels::Part part) {
        Vector mean;
        for (Index k = part.begin; k < part.end; ++k) {
            kernels::checkDeadline(k);
            meanRow(cost, rows, k, mean);
            mean *= cols.shares;
            auto row = matrix->row(k);
            row = mean(Eigen::seqN(0, cols.count, cols.each));
            if (cols.each == 2)
                row.head(cost.cols() / 2) += mean(Eigen::seqN(1, cost.cols() / 2, 2));
        }
    });
    return std::make_shared<Cost>(std::move(matrix));
}

/// Whether, on the longer side, the costs of two neighbors differ much less than those of two points far
/// apart.
bool hasLikeNeighbors(const Cost& cost)
{
    constexpr Index samples = 16;
    const bool ofRows = cost.rows() >= cost.cols();
    const Index points = std::max(cost.rows(), cost.cols());
    const Index others = std::min(cost.rows(), cost.cols());
    const auto costsOf = [&](Index point) {
        Eigen::Array<double, samples, 1> costs;
        for (Index k = 0; k < samples; ++k) {
            const Index other = k * others / samples;
            costs[k] = ofRows ? cost.at(point % points, other) : cost.at(other, point % points);
        }
        return (costs - costs.mean()).eval(); // a constant changes no plan
    };
    double near = 0;
    double far = 0;
    for (Index k = 0; k < samples; ++k) {
        const Index point = k * points / samples / 2 * 2;
        near += (costsOf(point) - costsOf(point + 1)).abs().sum();
        far += (costsOf(point) - costsOf(point + points / 2)).abs().sum();
    }
    return near < 0.5 * far;
}

/// Splits every point on one end of the flows in two. Its first half takes the flows that it
/// serves best, and so at most one flow is divided.
template <class CostOf>
std::vector<UnitFlow> splitEnd(const std::vector<UnitFlow>& flows, std::int32_t UnitFlow::* end,
                               std::int32_t UnitFlow::* otherEnd, Index halves, const Units& units,
                               Index others, const CostOf& costOf)
{
    struct Ranked {
        double preference;
        UnitFlow flow;
    };
    const Index spare = (halves + 1) / 2;
    std::vector<Index> ends(spare + 2);
    for (const UnitFlow& flow : flows)
        ++ends[flow.*end + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<Ranked> ranked(flows.size());
    for (const UnitFlow& flow : flows) {
        const auto costFrom = [&](Index half) {
            return flow.*otherEnd == others ? 0 : costOf(std::min(half, halves - 1), flow.*otherEnd);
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
        result.emplace_back(ranked[k].flow).*end = static_cast<std::int32_t>(halves);
    return result;
}

} // namespace

bool isWorthCoarsening(const Cost& cost, double ceiling)
{
    if (const Cost& real = cost.withoutSpares(); real.hasPoints())
        return real.formula() != nullptr;
    if (&cost.withoutSpares() != &cost || !hasLikeNeighbors(cost))
        return false;
    return Eigen::Map<const Vector>(cost.view().matrix, cost.rows() * cost.view().stride).maxCoeff() <=
           ceiling;
}

Level coarsened(const Level& fine)
{
    const Cost& cost = fine.cost->withoutSpares();
    Groups rows(fine.supply, cost.rows(), 2 * cost.rows() > cost.cols() ? 2 : 1);
    Groups cols(fine.demand, cost.cols(), 2 * cost.cols() > cost.rows() ? 2 : 1);
    if (!cost.hasPoints())
        return {averaged(cost, rows, cols), std::move(rows.totals), std::move(cols.totals)};
    return {withSpares(std::make_shared<Cost>(centersOf(cost.sources().points, rows, *cost.formula()),
                                              centersOf(cost.targets().points, cols, *cost.formula()),
                                              cost.ground()),
                       fine.cost->spares()),
            std::move(rows.totals), std::move(cols.totals)};
}

std::vector<UnitFlow> refined(std::vector<UnitFlow> flows, const Level& coarse, const Level& fine)
{
    const Cost& cost = fine.cost->withoutSpares();
    const Cost& rough = coarse.cost->withoutSpares();
    const Index each = rough.cols() < cost.cols() ? 2 : 1;
    const auto toMerged = [&](Index i, Index group) {
        if (!cost.hasPoints())
            return cost.at(i, group * each) + cost.at(i, std::min(group * each + each, cost.cols()) - 1);
        return cost.ground()->between(&cost.sources().points(i, 0), &rough.targets().points(group, 0),
                                      cost.view().dimension);
    };
    if (rough.rows() < cost.rows())
        flows = splitEnd(flows, &UnitFlow::source, &UnitFlow::target, cost.rows(), fine.supply, rough.cols(),
                         toMerged);
    if (rough.cols() < cost.cols())
        flows = splitEnd(flows, &UnitFlow::target, &UnitFlow::source, cost.cols(), fine.demand, cost.rows(),
                         [&](Index j, Index i) { return cost.at(i, j); });
    return flows;
}

std::pair<Vector, Vector> refined(const Vector& f, const Vector& g, const Level& coarse, const Level& fine)
{
    const Cost& cost = fine.cost->withoutSpares();
    const Cost& rough = coarse.cost->withoutSpares();
    if (cost.hasPoints()) {
        const auto [row, column, between] = fine.cost->spares();
        const auto across = [&](const Support& from, const Support& to, Spares spares) {
            return withSpares(std::make_shared<Cost>(from, to, cost.ground()), spares);
        };
        return {cTransform(*across(cost.sources(), rough.targets(), {row, column, between}), g),
                cTransform(*across(cost.targets(), rough.sources(), {column, row, between}), f)};
    }
    Index each = 1;
    while (each * rough.rows() < cost.rows())
        each *= 2;
    const Groups rows(fine.supply, cost.rows(), each);
    const Vector fineG = leastOfRows(rows.count, cost, [&](Index k, Vector& least, Vector& mean) {
        meanRow(cost, rows, k, mean);
        least = least.min(mean - f[k]);
    });
    return {cTransform(cost, fineG), fineG};
}

} // namespace otlab
