#include "problem/spatial_order.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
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

/// Deals the points into buckets of equal width first, which leaves only short runs to sort.
void sortOnLine(const Table& coordinates, std::vector<Index>& points)
{
    const double low = coordinates.minCoeff();
    const double width = coordinates.maxCoeff() - low;
    const Index buckets = std::min<Index>(std::ssize(points) / 8, 1 << 16) + 1;
    const auto bucketOf = [&](Index i) {
        return width > 0 ? Index((coordinates(i, 0) - low) / width * double(buckets - 1)) : 0;
    };
    std::vector<Index> ends(buckets + 1);
    for (const Index i : points)
        ++ends[bucketOf(i) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::pair<double, Index>> dealt(points.size());
    for (const Index i : points)
        dealt[ends[bucketOf(i)]++] = {coordinates(i, 0), i};
    for (Index bucket = 0; bucket < buckets; ++bucket)
        std::sort(dealt.begin() + (bucket > 0 ? ends[bucket - 1] : 0), dealt.begin() + ends[bucket]);
    std::ranges::transform(dealt, points.begin(), &std::pair<double, Index>::second);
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

void sortSpatially(const Table& coordinates, std::vector<Index>& points)
{
    if (coordinates.cols() == 1)
        sortOnLine(coordinates, points);
    else
        split(coordinates, points);
}

} // namespace otlab
