#include "kernels/mixing.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/mixing.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

HWY_INLINE Vec logsAt(const LogRow& row, Index j)
{
    return hn::Sub(hn::Add(all(row.phi), load(row.psi + j)), load(row.energy + j));
}

/// Most of a late plan is far below anything that a sum could notice, and needs no exponential.
HWY_INLINE bool allBelow(Vec values, double least)
{
    return hn::AllFalse(tag, hn::Gt(values, all(least)));
}

HWY_INLINE Vec logOfOnePlus(Vec x)
{
    if (!allBelow(x, 1e-4))
        return logOfRatio(hn::Add(all(1), x), all(1));
    return hn::Mul(x, hn::MulAdd(x, hn::MulSub(x, all(1.0 / 3), all(0.5)), all(1)));
}

void mixRow(const CostView& cost, Index row, LogRow x, GibbsRow z, double gamma, double* out)
{
    withCosts(cost, row, [=, stride = cost.stride](const auto costsAt) HWY_ATTR {
        for (Index j = 0; j < stride; j += lanes()) {
            const Vec costs = costsAt(j);
            const Vec first = logsAt(x, j);
            const Vec second = hn::NegMulAdd(all(z.s), costs, hn::Add(all(z.phi), load(z.psi + j)));
            Vec logs = hn::Max(first, second);
            if (const Vec distance = hn::Sub(hn::Min(first, second), logs); !allBelow(distance, -38))
                logs = hn::Add(logs, logOfOnePlus(expAbove(distance)));
            store(hn::MulSub(costs, all(1 / gamma), logs), out + j);
        }
    });
}

void gradientRow(const CostView& cost, Index row, LogRow z, KnownRow known, MeanRow mean, double nu,
                 double mu, double* out)
{
    withCosts(cost, row, [=, stride = cost.stride](const auto costsAt) HWY_ATTR {
        for (Index j = 0; j < stride; j += lanes()) {
            const Vec logs = logsAt(z, j);
            Vec y = all(0);
            if (known.values)
                y = hn::Mul(hn::Mul(load(known.values + j), load(known.y + j)), all(known.x));
            else if (!allBelow(logs, -60))
                y = expAbove(hn::Min(logs, all(700)), -60);
            if (mean.mean) {
                const Vec added = hn::MulAdd(all(mean.x), y, hn::Mul(all(mean.w), load(mean.c + j)));
                const Vec now = hn::MulAdd(all(mean.kept), load(mean.mean + j), added);
                store(now, mean.mean + j);
                y = hn::MulAdd(all(mean.theta), y, hn::Mul(all(1 - mean.theta), now));
            }
            store(hn::MulSub(hn::MulAdd(all(nu), y, costsAt(j)), all(1 / mu), logs), out + j);
        }
    });
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(mixRow);
HWY_EXPORT(gradientRow);

void mixRow(const CostView& cost, Index row, LogRow x, GibbsRow z, double gamma, double* out)
{
    HWY_DYNAMIC_DISPATCH(mixRow)(cost, row, x, z, gamma, out);
}

void gradientRow(const CostView& cost, Index row, LogRow z, KnownRow known, MeanRow mean, double nu,
                 double mu, double* out)
{
    HWY_DYNAMIC_DISPATCH(gradientRow)(cost, row, z, known, mean, nu, mu, out);
}

} // namespace otlab::kernels
#endif
