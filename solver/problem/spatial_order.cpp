#include "problem/spatial_order.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <ranges>
#include <span>

namespace otlab {

namespace {

Index widestAxis(const Table& coordinates, std::span<const Index> points)
{
    Index widest = 0;
    double widestExtent = -1;
    // In many dimensions no axis is much the widest, so some points will do.
    const std::size_t every = coordinates.cols() > kernels::tileSize ? points.size() / 16 + 1 : 1;
    // A cache line of axes at a time, so that many dimensions are read only once.
    for (Index first = 0; first < coordinates.cols(); first += kernels::tileSize) {
        const Index count = std::min(kernels::tileSize, coordinates.cols() - first);
        std::array<double, kernels::tileSize> low{};
        std::array<double, kernels::tileSize> high{};
        low.fill(HUGE_VAL);
        high.fill(-HUGE_VAL);
        for (std::size_t place = 0; place < points.size(); place += every) {
            const double* point = &coordinates(points[place], first);
            for (Index k = 0; k < count; ++k) {
                low[k] = std::min(low[k], point[k]);
                high[k] = std::max(high[k], point[k]);
            }
        }
        for (Index k = 0; k < count; ++k) {
            if (high[k] - low[k] > widestExtent) {
                widestExtent = high[k] - low[k];
                widest = first + k;
            }
        }
    }
    return widest;
}

using Placed = std::pair<double, Index>;

/// Deals the points into buckets of equal width, and those again, which leaves only short runs to sort.
// NOLINTNEXTLINE(misc-no-recursion): `deals` deep
void sortByDealing(std::span<Placed> points, std::span<Placed> spare, int deals)
{
    if (deals == 0 || points.size() < 32) {
        std::ranges::sort(points);
        return;
    }
    const auto [low, high] = std::ranges::minmax(points | std::views::keys);
    const Index buckets = std::min<Index>(std::ssize(points) / 2, 2048);
    const auto bucketOf = [&, low = low, width = high - low](const Placed& point) {
        return width > 0 ? Index((point.first - low) / width * double(buckets - 1)) : 0;
    };
    std::vector<Index> ends(buckets + 1);
    for (const Placed& point : points)
        ++ends[bucketOf(point) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for (const Placed& point : points)
        spare[ends[bucketOf(point)]++] = point;
    for (Index bucket = 0, first = 0; bucket < buckets; first = ends[bucket++])
        sortByDealing(spare.subspan(first, ends[bucket] - first), points.subspan(first, ends[bucket] - first),
                      deals - 1);
    std::ranges::copy(spare, points.begin());
}

void sortOnLine(const Table& coordinates, std::vector<Index>& points)
{
    std::vector<Placed> placed(points.size());
    std::vector<Placed> spare(points.size());
    std::ranges::transform(points, placed.begin(), [&](Index i) { return Placed(coordinates(i, 0), i); });
    sortByDealing(placed, spare, 3);
    std::ranges::transform(placed, points.begin(), &Placed::second);
}

void split(const Table& coordinates, std::span<Index> points) // NOLINT(misc-no-recursion)
{
    if (std::ssize(points) <= (coordinates.cols() > kernels::tileSize ? kernels::tileSize : 1))
        return;
    const Index axis = widestAxis(coordinates, points);
    const std::size_t half = std::bit_floor(points.size() - 1);
    std::ranges::nth_element(points, points.begin() + static_cast<Index>(half), {},
                             [&](Index i) { return std::pair(coordinates(i, axis), i); });
    split(coordinates, points.first(half));
    split(coordinates, points.subspan(half));
}

} // namespace

Table sketchOf(const CostMatrix& costs, bool ofSources)
{
    constexpr Index fewestPoints = 100;
    if (std::max(costs.rows, costs.cols) < fewestPoints)
        return {};
    // The costs to a few landmarks. Under squared distance, less their mean, they are projections of the
    // point.
    const Eigen::Map<const Table> matrix(costs.values.data(), costs.rows, costs.cols);
    Table sketch(ofSources ? costs.rows : costs.cols, kernels::tileSize);
    for (Index k = 0; k < sketch.cols(); ++k) {
        // Even steps would put the landmarks of an image in one column.
        const double share = std::fmod(double(k + 1) * std::numbers::phi, 1);
        if (ofSources)
            sketch.col(k) = matrix.col(Index(share * double(costs.cols)));
        else
            sketch.col(k) = matrix.row(Index(share * double(costs.rows)));
    }
    sketch.colwise() -= sketch.rowwise().mean().eval();
    return sketch.allFinite() ? sketch : Table();
}

void sortSpatially(const Table& coordinates, std::vector<Index>& points)
{
    if (coordinates.cols() == 1)
        sortOnLine(coordinates, points);
    else
        split(coordinates, points);
}

} // namespace otlab
