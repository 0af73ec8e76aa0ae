// What the Highway kernels share. Like them, it is compiled once for each instruction set.
#if defined(OTLAB_KERNELS_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef OTLAB_KERNELS_LANES_INL_H
#undef OTLAB_KERNELS_LANES_INL_H
#else
#define OTLAB_KERNELS_LANES_INL_H
#endif

#include "kernels/tiles.h"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, tileSize>;
using Vec = hn::Vec<Tag>;
inline constexpr Tag tag;

// clang-format off
HWY_INLINE Index lanes() { return static_cast<Index>(hn::Lanes(tag)); }
HWY_INLINE Vec all(double value) { return hn::Set(tag, value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(tag, from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, tag, to); }
HWY_INLINE double sumOf(Vec value) { return hn::GetLane(hn::SumOfLanes(tag, value)); }
HWY_INLINE double minOf(Vec value) { return hn::GetLane(hn::MinOfLanes(tag, value)); }
HWY_INLINE double maxOf(Vec value) { return hn::GetLane(hn::MaxOfLanes(tag, value)); }
// clang-format on

/// exp(x) within 2 ulp for x <= 706, or exactly 0 where x < cutoff. The default keeps slow
/// subnormals out. That range needs one scaling by 2^k, where Highway's own Exp takes two and a
/// conversion; this is most of an entropic method's time.
HWY_INLINE Vec expAbove(Vec x, double cutoff = -700)
{
    const Vec rounder = all(0x1.8p52 + 1023); // leaves k's biased exponent in the lowest bits
    const Vec biased = hn::MulAdd(x, all(std::numbers::log2e), rounder);
    const Vec k = hn::Sub(biased, rounder);
    const Vec r = hn::NegMulAdd(k, all(0x1.a39ef35793c76p-33),
                                hn::NegMulAdd(k, all(0x1.62e42feep-1), x)); // x - k log 2

    // Taylor's series to r^13, as its even and its odd terms, which do not wait for each other.
    const Vec square = hn::Mul(r, r);
    Vec even = all(1.0 / 479001600);
    Vec odd = all(1.0 / 6227020800);
    const auto descend = [&](double evenFactorial, double oddFactorial) HWY_ATTR {
        even = hn::MulAdd(even, square, all(1 / evenFactorial));
        odd = hn::MulAdd(odd, square, all(1 / oddFactorial));
    };
    descend(3628800, 39916800);
    descend(40320, 362880);
    descend(720, 5040);
    descend(24, 120);
    descend(2, 6);
    descend(1, 1);
    const Vec power = hn::BitCast(tag, hn::ShiftLeft<52>(hn::BitCast(hn::RebindToUnsigned<Tag>(), biased)));
    return hn::IfThenZeroElse(hn::Lt(x, all(cutoff)), hn::Mul(hn::MulAdd(odd, r, even), power));
}

/// log(x / y) for positive normal numbers whose ratio is one too. With x / y = 2^k m and m near 1, it is
/// k log 2 + 2 atanh((m - 1) / (m + 1)). Scaling y by 2^k leaves one division, where a quotient and then
/// Highway's own Log take two.
HWY_INLINE Vec logOfRatio(Vec x, Vec y)
{
    const hn::RebindToUnsigned<Tag> bits;
    // The difference of the bits is nearly log2(x / y), in units of 2^-52.
    const auto offset = hn::Set(bits, (std::uint64_t{2048} << 52) + (std::uint64_t{1} << 51));
    const auto biased =
        hn::ShiftRight<52>(hn::Add(hn::Sub(hn::BitCast(bits, x), hn::BitCast(bits, y)), offset));
    const Vec k = hn::Sub(hn::Or(hn::BitCast(tag, biased), all(0x1p52)), all(0x1p52 + 2048));
    const auto power = hn::ShiftLeft<52>(hn::Sub(biased, hn::Set(bits, 2048)));
    const Vec scaled = hn::BitCast(tag, hn::Add(hn::BitCast(bits, y), power));
    const Vec t = hn::Div(hn::Sub(x, scaled), hn::Add(x, scaled)); // at most 0.2 in size

    const Vec square = hn::Mul(t, t);
    const Vec fourth = hn::Mul(square, square);
    Vec even = all(2.0 / 21);
    Vec odd = all(2.0 / 23);
    for (const double n : {17, 13, 9, 5, 1}) {
        even = hn::MulAdd(even, fourth, all(2 / n));
        odd = hn::MulAdd(odd, fourth, all(2 / (n + 2)));
    }
    return hn::MulAdd(k, all(std::numbers::ln2), hn::Mul(t, hn::MulAdd(odd, square, even)));
}

/// Calls body(column, offset into the packed values) for each vector of the listed tiles.
template <class Body>
HWY_INLINE void forVectors(Tiles tiles, const Body& body)
{
    Index offset = 0;
    for (const Index tile : tiles) {
        for (Index k = 0; k < tileSize; k += lanes())
            body(tile * tileSize + k, offset + k);
        offset += tileSize;
    }
}

struct StoredCosts {
    HWY_INLINE Vec operator()(Index j) const { return load(row + j); }
    const double* row;
};

/// The common cases, with the axes unrolled.
template <int Dimension>
struct SquaredDistances {
    SquaredDistances(const CostView& cost, Index row) : targets(cost.targets), stride(cost.stride)
    {
        for (int k = 0; k < Dimension; ++k)
            point[k] = cost.sources[row * Dimension + k];
    }

    HWY_INLINE Vec operator()(Index j) const
    {
        Vec sum = all(0);
        for (int k = 0; k < Dimension; ++k) {
            const Vec step = hn::Sub(load(targets + k * stride + j), all(point[k]));
            sum = hn::MulAdd(step, step, sum);
        }
        return sum;
    }

    double point[Dimension]{};
    const double* targets;
    Index stride;
};

/// x^power for x >= 0.
HWY_INLINE Vec raised(Vec x, double power)
{
    if (power == 1)
        return x;
    if (power == 2)
        return hn::Mul(x, x);
    if (power == 0.5)
        return hn::Sqrt(x);
    const Vec exponent = hn::Mul(all(power), hn::Log(tag, hn::Max(x, all(1e-300))));
    return hn::IfThenElseZero(hn::Gt(x, all(0)), expAbove(hn::Min(exponent, all(700))));
}

/// The short way round, for a step of at most one period.
HWY_INLINE Vec wrapped(Vec step, double period)
{
    const auto tooLong = hn::Gt(hn::Abs(step), all(period / 2));
    return hn::Sub(step, hn::IfThenElseZero(tooLong, hn::CopySign(all(period), step)));
}

HWY_INLINE Vec arcOver(Vec chord, double radius)
{
    return hn::Mul(all(2 * radius), hn::Asin(tag, hn::Min(hn::Mul(chord, all(0.5)), all(1))));
}

/// `Simple` is for a squared or a plain distance in flat space.
template <bool Simple>
struct Distances {
    HWY_INLINE Vec operator()(Index j) const
    {
        const double* point = cost.sources + row * cost.dimension;
        const Formula& formula = cost.formula;
        Vec sum = all(0);
        for (Index k = 0; k < cost.dimension; ++k) {
            Vec step = hn::Sub(load(cost.targets + k * cost.stride + j), all(point[k]));
            if (!Simple && formula.periodOf(k) > 0)
                step = wrapped(step, formula.periodOf(k));
            sum = formula.cityblock ? hn::Add(hn::Abs(step), sum) : hn::MulAdd(step, step, sum);
        }
        if constexpr (Simple)
            return !formula.cityblock && formula.power == 1 ? hn::Sqrt(sum) : sum;
        if (formula.radius > 0)
            return raised(arcOver(hn::Sqrt(sum), formula.radius), formula.power);
        return raised(sum, formula.cityblock ? formula.power : formula.power / 2);
    }

    CostView cost;
    Index row;
};

struct CustomCosts {
    HWY_INLINE Vec operator()(Index j) const
    {
        double values[tileSize];
        for (Index k = 0; k < lanes(); ++k)
            values[k] = (*costAt)(row, j + k);
        return load(values);
    }

    const std::function<double(Index, Index)>* costAt;
    Index row;
};

/// Calls body(costsAt), where costsAt(j) is a vector of this row's costs from column j on.
template <class Body>
HWY_INLINE auto withCosts(const CostView& cost, Index row, const Body& body)
{
    if (cost.matrix)
        return body(StoredCosts{cost.matrix + row * cost.stride});
    if (cost.custom)
        return body(CustomCosts{cost.custom, row});
    if (cost.formula.isSquared() && cost.dimension == 2)
        return body(SquaredDistances<2>(cost, row));
    if (cost.formula.isSquared() && cost.dimension == 3)
        return body(SquaredDistances<3>(cost, row));
    if (cost.formula.isSquared() || cost.formula.isPlainDistance())
        return body(Distances<true>{cost, row});
    return body(Distances<false>{cost, row});
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
