#include "kernels/block_costs.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/block_costs.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

/// Four rows by two vectors of columns: eight sums that stay in registers over all the axes.
template <bool Cityblock>
HWY_INLINE void sumSteps(const std::array<const double*, 4>& points, const double* columns, Index dimension,
                         double* sums)
{
    Vec left[4]{all(0), all(0), all(0), all(0)};
    Vec right[4]{all(0), all(0), all(0), all(0)};
    const auto add = [](Vec step, Vec sum) HWY_ATTR {
        return Cityblock ? hn::Add(hn::Abs(step), sum) : hn::MulAdd(step, step, sum);
    };
    for (Index k = 0; k < dimension; ++k) {
        const Vec first = load(columns + 2 * lanes() * k);
        const Vec second = load(columns + 2 * lanes() * k + lanes());
#pragma GCC unroll 4
        for (int r = 0; r < 4; ++r) {
            const Vec point = all(points[r][k]);
            left[r] = add(hn::Sub(first, point), left[r]);
            right[r] = add(hn::Sub(second, point), right[r]);
        }
    }
#pragma GCC unroll 4
    for (Index r = 0; r < 4; ++r) {
        store(left[r], sums + 2 * lanes() * r);
        store(right[r], sums + 2 * lanes() * r + lanes());
    }
}

void blockCosts(const CostView& cost, Index firstRow, Index rows, double* out)
{
    const Index width = 2 * lanes();
    const double power = cost.formula.cityblock ? cost.formula.power : cost.formula.power / 2;
    Buffer columns(width * cost.dimension);
    double sums[8 * tileSize];
    for (Index j = 0; j < cost.stride; j += width) {
        const Index second = std::min(j + lanes(), cost.stride - lanes());
        for (Index k = 0; k < cost.dimension; ++k) {
            store(load(cost.targets + k * cost.stride + j), &columns[width * k]);
            store(load(cost.targets + k * cost.stride + second), &columns[width * k + lanes()]);
        }
        for (Index i = 0; i < rows; i += 4) {
            std::array<const double*, 4> points{};
            for (Index r = 0; r < 4; ++r)
                points[r] = cost.sources + (firstRow + std::min(i + r, rows - 1)) * cost.dimension;
            if (cost.formula.cityblock)
                sumSteps<true>(points, columns.data(), cost.dimension, sums);
            else
                sumSteps<false>(points, columns.data(), cost.dimension, sums);
            for (Index r = 0; r < std::min<Index>(4, rows - i); ++r) {
                store(raised(load(sums + width * r), power), out + (i + r) * cost.stride + j);
                store(raised(load(sums + width * r + lanes()), power), out + (i + r) * cost.stride + second);
            }
        }
    }
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(blockCosts);

void blockCosts(const CostView& cost, Index firstRow, Index rows, double* out)
{
    HWY_DYNAMIC_DISPATCH(blockCosts)(cost, firstRow, rows, out);
}

} // namespace otlab::kernels
#endif
