#include "problem/spatial_order.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

namespace otlab {

namespace {

Index widestAxis(const Table& coordinates, std::span<const Index> points)
{
    Index widest = 0;
    double widestExtent = -1;
    for (Index k = 0; k < coordinates.cols(); ++k) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (const Index i : points) {
            low = std::min(low, coordinates(i, k));
            high = std::max(high, coordinates(i, k));
        }
        if (high - low > widestExtent) {
            widestExtent = high - low;
            widest = k;
        }
    }
    return widest;
}

void split(const Table& coordinates, std::span<Index> points) // NOLINT(misc-no-recursion)
{
    if (points.size() < 2)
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
    split(coordinates, points);
}

} // namespace otlab
