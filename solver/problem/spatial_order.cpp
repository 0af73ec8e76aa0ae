#include "problem/spatial_order.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

namespace otlab {

namespace {

Index widestAxis(const Measure& measure, std::span<const Index> points)
{
    Index widest = 0;
    double widestExtent = -1;
    for (Index k = 0; k < measure.dimension; ++k) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (const Index i : points) {
            low = std::min(low, measure.position(i)[k]);
            high = std::max(high, measure.position(i)[k]);
        }
        if (high - low > widestExtent) {
            widestExtent = high - low;
            widest = k;
        }
    }
    return widest;
}

void split(const Measure& measure, std::span<Index> points) // NOLINT(misc-no-recursion)
{
    if (points.size() < 2)
        return;
    const Index axis = widestAxis(measure, points);
    const std::size_t half = std::bit_floor(points.size() - 1);
    std::ranges::nth_element(points, points.begin() + static_cast<Index>(half), {},
                             [&](Index i) { return std::pair(measure.position(i)[axis], i); });
    split(measure, points.first(half));
    split(measure, points.subspan(half));
}

} // namespace

void sortSpatially(const Measure& measure, std::vector<Index>& points)
{
    split(measure, points);
}

} // namespace otlab
