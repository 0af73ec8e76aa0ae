#include "kernels/colors.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/colors.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr Index batch = 16;
constexpr hn::CappedTag<float, batch> floats;

std::array<float, 3> meanDisplacement(const Anchors& anchors, std::array<float, 3> color, float radius)
{
    // Measured in radii, a weight is at most its mass, and stays far from the ends of a float.
    const auto perArea = hn::Set(floats, 1 / (radius * radius));
    const auto one = hn::Set(floats, 1);
    auto total = hn::Zero(floats);
    auto first = total;
    auto second = total;
    auto third = total;
    for (Index k = 0; k < anchors.count; k += static_cast<Index>(hn::Lanes(floats))) {
        auto squares = hn::Zero(floats);
        for (int c = 0; c < 3; ++c) {
            const auto step = hn::Sub(hn::LoadU(floats, anchors.colors[c] + k), hn::Set(floats, color[c]));
            squares = hn::MulAdd(step, step, squares);
        }
        auto falloff = hn::MulAdd(squares, perArea, one);
        falloff = hn::Mul(falloff, falloff);
        const auto weight = hn::Div(hn::LoadU(floats, anchors.masses + k), hn::Mul(falloff, falloff));
        total = hn::Add(total, weight);
        first = hn::MulAdd(weight, hn::LoadU(floats, anchors.displacements[0] + k), first);
        second = hn::MulAdd(weight, hn::LoadU(floats, anchors.displacements[1] + k), second);
        third = hn::MulAdd(weight, hn::LoadU(floats, anchors.displacements[2] + k), third);
    }
    const auto sumOf = [](auto values) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(floats, values)); };
    const float weight = sumOf(total);
    return {sumOf(first) / weight, sumOf(second) / weight, sumOf(third) / weight};
}

/// The four corners of each pixel's tetrahedron, as offsets into the table, and their weights.
struct Tetrahedra {
    std::int32_t corners[4][batch];
    float weights[4][batch];
};

HWY_INLINE void locate(const float* pixels, int side, Tetrahedra& found)
{
    const hn::RebindToSigned<decltype(floats)> integers;
    const auto all = [](float value) HWY_ATTR { return hn::Set(floats, value); };
    const auto last = static_cast<float>(side - 1);
    const float strides[3] = {4, 4 * (last + 1), 4 * (last + 1) * (last + 1)};
    for (Index k = 0; k < batch; k += static_cast<Index>(hn::Lanes(floats))) {
        auto x = all(0);
        auto y = x;
        auto z = x;
        auto alpha = x;
        hn::LoadInterleaved4(floats, pixels + 4 * k, x, y, z, alpha);
        auto origin = all(0);
        const auto toFraction = [&](auto& value, float stride) HWY_ATTR {
            value = hn::Min(hn::Max(hn::Mul(value, all(last)), all(0)), all(last));
            const auto node = hn::Min(hn::Floor(value), all(last - 1));
            origin = hn::MulAdd(node, all(stride), origin);
            value = hn::Sub(value, node);
        };
        toFraction(x, strides[0]);
        toFraction(y, strides[1]);
        toFraction(z, strides[2]);

        // The path from the cell's origin to its far corner takes the axes by falling fraction.
        const auto high = hn::Max(hn::Max(x, y), z);
        const auto low = hn::Min(hn::Min(x, y), z);
        const auto middle = hn::Max(hn::Min(x, y), hn::Min(hn::Max(x, y), z));
        const auto strideWhere = [&](auto fraction) HWY_ATTR {
            return hn::IfThenElse(hn::Eq(x, fraction), all(strides[0]),
                                  hn::IfThenElse(hn::Eq(y, fraction), all(strides[1]), all(strides[2])));
        };
        const auto far = hn::Add(origin, all(strides[0] + strides[1] + strides[2]));
        const auto put = [&](int corner, auto offset, auto weight) HWY_ATTR {
            hn::StoreU(hn::ConvertTo(integers, offset), integers, found.corners[corner] + k);
            hn::StoreU(weight, floats, found.weights[corner] + k);
        };
        put(0, origin, hn::Sub(all(1), high));
        put(1, hn::Add(origin, strideWhere(high)), hn::Sub(high, middle));
        put(2, hn::Sub(far, strideWhere(low)), hn::Sub(middle, low));
        put(3, far, low);
    }
}

HWY_INLINE void lookUpBatch(const float* table, int side, float* pixels)
{
    // One pixel to a vector here: four plain loads are quicker than twelve gathers.
    const hn::CappedTag<float, 4> pixel;
    constexpr float onlyAlpha[4] = {0, 0, 0, 1};
    Tetrahedra found;
    locate(pixels, side, found);
    for (Index k = 0; k < batch; ++k) {
        for (std::size_t c = 0; c < 4; c += hn::Lanes(pixel)) {
            auto color = hn::Mul(hn::LoadU(pixel, pixels + 4 * k + c), hn::LoadU(pixel, onlyAlpha + c));
#pragma GCC unroll 4
            for (int corner = 0; corner < 4; ++corner)
                color = hn::MulAdd(hn::Set(pixel, found.weights[corner][k]),
                                   hn::LoadU(pixel, table + found.corners[corner][k] + c), color);
            hn::StoreU(color, pixel, pixels + 4 * k + c);
        }
    }
}

void lookUpColors(const float* table, int side, float* pixels, Index count)
{
    Index done = 0;
    for (; done + batch <= count; done += batch)
        lookUpBatch(table, side, pixels + 4 * done);
    float rest[4 * batch] = {};
    std::copy_n(pixels + 4 * done, 4 * (count - done), rest);
    lookUpBatch(table, side, rest);
    std::copy_n(rest, 4 * (count - done), pixels + 4 * done);
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(meanDisplacement);
HWY_EXPORT(lookUpColors);

std::array<float, 3> meanDisplacement(const Anchors& anchors, std::array<float, 3> color, float radius)
{
    return HWY_DYNAMIC_DISPATCH(meanDisplacement)(anchors, color, radius);
}

void lookUpColors(const float* table, int side, float* pixels, Index count)
{
    HWY_DYNAMIC_DISPATCH(lookUpColors)(table, side, pixels, count);
}

} // namespace otlab::kernels
#endif
