#include "kernels/exponentials.h"

#include <algorithm>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/exponentials.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

/// out = map(x), for any count. Lanes past the end see `filler`.
template <class Map>
HWY_INLINE void transform(const double* x, Index count, double filler, double* out, const Map& map)
{
    Index at = 0;
    for (; at + lanes() <= count; at += lanes())
        store(map(load(x + at)), out + at);
    if (at == count)
        return;
    double rest[tileSize];
    for (Index k = 0; k < tileSize; ++k)
        rest[k] = at + k < count ? x[at + k] : filler;
    store(map(load(rest)), rest);
    std::copy_n(rest, count - at, out + at);
}

HWY_INLINE Vec logOrMinusInfinity(Vec x)
{
    const Vec least = all(std::numeric_limits<double>::min());
    const Vec logs = hn::IfThenElse(hn::Lt(x, least), all(-HUGE_VAL), hn::Log(tag, x));
    return hn::IfThenElse(hn::Lt(x, all(HUGE_VAL)), logs, x);
}

double expOf(const double* x, Index count, double factor, double offset, double cutoff, double* out)
{
    const double least = std::max(offset + cutoff, -700.0);
    Vec sum = all(0);
    transform(x, count, -factor * HUGE_VAL, out, [&](Vec value) HWY_ATTR {
        const Vec exponent = hn::MulAdd(all(factor), value, all(offset));
        const Vec result =
            hn::IfThenElse(hn::Le(exponent, all(706)), expAbove(exponent, least), all(HUGE_VAL));
        sum = hn::Add(sum, result);
        return result;
    });
    return sumOf(sum);
}

void logOf(const double* x, Index count, double* out)
{
    transform(x, count, 1, out, [](Vec value) HWY_ATTR { return logOrMinusInfinity(value); });
}

void logSumLines(const double* lines, Index count, Index width, const double* weights, double* out)
{
    constexpr double negligible = -42;
    for (Index c = 0; c < width; c += lanes()) {
        const auto termAt = [&](Index k)
                                HWY_ATTR { return hn::Add(load(lines + k * width + c), all(weights[k])); };
        Vec largest = all(-1e300); // finite, so that an empty lane subtracts cleanly
        Vec other = largest;
        for (Index k = 0; k < count; ++k) {
            const Vec next = hn::Max(other, termAt(k));
            other = largest;
            largest = next;
        }
        largest = hn::Max(largest, other);

        Vec sum = all(0);
        for (Index k = 0; k < count; ++k) {
            const Vec exponent = hn::Sub(termAt(k), largest);
            if (!hn::AllFalse(tag, hn::Gt(exponent, all(negligible))))
                sum = hn::Add(sum, expAbove(exponent));
        }
        store(hn::Add(largest, logOrMinusInfinity(sum)), out + c);
    }
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(expOf);
HWY_EXPORT(logOf);
HWY_EXPORT(logSumLines);

double expOf(const double* x, Index count, double factor, double offset, double cutoff, double* out)
{
    return HWY_DYNAMIC_DISPATCH(expOf)(x, count, factor, offset, cutoff, out);
}

void logOf(const double* x, Index count, double* out)
{
    HWY_DYNAMIC_DISPATCH(logOf)(x, count, out);
}

void logSumLines(const double* lines, Index count, Index width, const double* weights, double* out)
{
    HWY_DYNAMIC_DISPATCH(logSumLines)(lines, count, width, weights, out);
}

} // namespace otlab::kernels
#endif
