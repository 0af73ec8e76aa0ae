// Lower bounds on the slacks in a box of targets. It is compiled once for each instruction set.
#if defined(OTLAB_KERNELS_BOX_FLOORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef OTLAB_KERNELS_BOX_FLOORS_INL_H
#undef OTLAB_KERNELS_BOX_FLOORS_INL_H
#else
#define OTLAB_KERNELS_BOX_FLOORS_INL_H
#endif

#include "kernels/lanes-inl.h"
#include "kernels/search.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

/// For a squared or a plain distance, in a vector of boxes from `box` on.
HWY_INLINE Vec simpleFloors(const CostView& cost, Index row, const BoxLevel& level, Index box)
{
    const double* point = cost.sources + row * cost.dimension;
    const auto stepOn = [&](Index k) HWY_ATTR {
        return hn::Sub(load(level.center + k * level.stride + box), all(point[k]));
    };
    const bool cityblock = cost.formula.cityblock;

    Vec atCenter = all(0);
    for (Index k = 0; k < cost.dimension; ++k) {
        const Vec step = stepOn(k);
        atCenter = cityblock ? hn::Add(hn::Abs(step), atCenter) : hn::MulAdd(step, step, atCenter);
    }
    Vec gradientPerStep = all(2);
    if (!cityblock && cost.formula.isPlainDistance()) {
        atCenter = hn::Sqrt(atCenter);
        gradientPerStep = hn::Div(all(1), hn::Max(atCenter, all(1e-150)));
    }
    Vec descent = all(0);
    for (Index k = 0; k < cost.dimension; ++k) {
        const Index at = k * level.stride + box;
        const Vec gradient =
            cityblock ? hn::CopySign(all(1), stepOn(k)) : hn::Mul(gradientPerStep, stepOn(k));
        descent = hn::MulAdd(hn::Abs(hn::Add(gradient, load(level.slope + at))), load(level.halfWidth + at),
                             descent);
    }
    // The factors cover rounding: a box that is skipped wrongly would break a certificate.
    return hn::Add(hn::MulSub(atCenter, all(1 - 1e-14), hn::Mul(descent, all(1 + 1e-14))),
                   load(level.offset + box));
}

/// The same for any formula. It finds a line under the distance, and then a line under its power.
class GeneralFloors {
public:
    GeneralFloors(const CostView& cost, Index row, const BoxLevel& level, Index box)
        : cost_(cost), point_(cost.sources + row * cost.dimension), level_(level), box_(box)
    {
    }

    /// With d = q - center, a value + factor direction.d that is below the function on the whole box.
    struct Line {
        Vec value;
        Vec factor;
    };

    [[nodiscard]] HWY_INLINE Vec floors() const
    {
        const Line line = underPower(underDistance());
        const auto slopeOn = [&](Index k) HWY_ATTR {
            return hn::MulAdd(line.factor, directionOn(k), of(level_.slope, k));
        };
        Vec descent = all(0);
        if (cost_.formula.radius > 0) {
            descent = descentOnSphere(slopeOn);
        } else {
            for (Index k = 0; k < cost_.dimension; ++k)
                descent = hn::MulAdd(hn::Abs(slopeOn(k)), of(level_.halfWidth, k), descent);
        }
        const Vec rounding = hn::Mul(all(1e-12), hn::Add(hn::Abs(line.value), hn::Abs(descent)));
        return hn::Add(hn::Sub(line.value, hn::Add(descent, rounding)), load(level_.offset + box_));
    }

private:
    struct Step {
        Vec length;
        Vec sign; ///< 0 where the box holds the far side of a periodic axis; the length is then the least
    };

    [[nodiscard]] HWY_INLINE Vec of(const double* values, Index k) const
    {
        return load(values + k * level_.stride + box_);
    }

    [[nodiscard]] HWY_INLINE Step stepOn(Index k) const
    {
        const double period = cost_.formula.periodOf(k);
        const Vec direct = hn::Sub(of(level_.center, k), all(point_[k]));
        if (period == 0)
            return {hn::Abs(direct), hn::CopySign(all(1), direct)};
        const Vec step = wrapped(direct, period);
        const Vec width = of(level_.halfWidth, k);
        const auto turns = hn::Gt(hn::Add(hn::Abs(step), width), all(period / 2));
        return {hn::IfThenElse(turns, hn::Max(hn::Sub(hn::Abs(step), width), all(0)), hn::Abs(step)),
                hn::IfThenZeroElse(turns, hn::CopySign(all(1), step))};
    }

    [[nodiscard]] HWY_INLINE Vec directionOn(Index k) const
    {
        const Step step = stepOn(k);
        return cost_.formula.cityblock ? step.sign : hn::Mul(step.sign, step.length);
    }

    /// A norm is convex, and so is an arc as a function of its chord: their tangents will do.
    [[nodiscard]] HWY_INLINE Line underDistance() const
    {
        const Formula& formula = cost_.formula;
        Vec sum = all(0);
        for (Index k = 0; k < cost_.dimension; ++k) {
            const Vec length = stepOn(k).length;
            sum = formula.cityblock ? hn::Add(length, sum) : hn::MulAdd(length, length, sum);
        }
        if (formula.cityblock)
            return {sum, all(1)};
        const Vec norm = hn::Sqrt(sum);
        const Vec perStep = hn::Div(all(1), hn::Max(norm, all(1e-150)));
        if (formula.radius == 0)
            return {norm, perStep};
        const Vec chord = hn::Min(norm, all(1.999)); // the tangent at 2 is upright
        const Vec rise =
            hn::Div(all(formula.radius), hn::Sqrt(hn::NegMulAdd(hn::Mul(chord, all(0.25)), chord, all(1))));
        return {hn::MulAdd(rise, hn::Sub(norm, chord), arcOver(chord, formula.radius)),
                hn::Mul(rise, perStep)};
    }

    /// The tangent of a convex power, and the secant of a concave one.
    [[nodiscard]] HWY_INLINE Line underPower(const Line& distance) const
    {
        const double power = cost_.formula.power;
        if (power == 1)
            return distance;
        if (power > 1) {
            const Vec lower = raised(distance.value, power - 1);
            return {hn::Mul(lower, distance.value), hn::Mul(hn::Mul(all(power), lower), distance.factor)};
        }
        Vec reach = hn::Mul(distance.value, all(1e-6));
        for (Index k = 0; k < cost_.dimension; ++k)
            reach =
                hn::MulAdd(hn::Abs(hn::Mul(distance.factor, directionOn(k))), of(level_.halfWidth, k), reach);
        const auto apart = hn::Gt(distance.value, reach);
        const Vec low = raised(hn::Max(hn::Sub(distance.value, reach), all(0)), power);
        const Vec high = raised(hn::Add(distance.value, reach), power);
        const Vec rise = hn::Div(hn::Sub(high, low), hn::Max(hn::Add(reach, reach), all(1e-300)));
        return {hn::IfThenElseZero(apart, hn::Mul(hn::Add(low, high), all(0.5))),
                hn::IfThenElseZero(apart, hn::Mul(rise, distance.factor))};
    }

    /// Targets hardly leave the sphere's tangent plane: 2 center.d = 1 - |center|^2 - |d|^2. So the part
    /// of the slope along the center counts for next to nothing.
    template <class SlopeOn>
    [[nodiscard]] HWY_INLINE Vec descentOnSphere(const SlopeOn& slopeOn) const
    {
        Vec along = all(0);
        Vec length = all(0);
        Vec diagonal = all(0);
        for (Index k = 0; k < 3; ++k) {
            along = hn::MulAdd(slopeOn(k), of(level_.center, k), along);
            length = hn::MulAdd(of(level_.center, k), of(level_.center, k), length);
            diagonal = hn::MulAdd(of(level_.halfWidth, k), of(level_.halfWidth, k), diagonal);
        }
        along = hn::Div(along, hn::Max(length, all(0.25)));
        Vec descent = hn::Mul(
            all(0.5), hn::MulSub(hn::Max(along, all(0)), diagonal, hn::Mul(along, hn::Sub(all(1), length))));
        descent = hn::MulAdd(hn::Abs(along), all(2e-15), descent);
        for (Index k = 0; k < 3; ++k)
            descent = hn::MulAdd(hn::Abs(hn::NegMulAdd(along, of(level_.center, k), slopeOn(k))),
                                 of(level_.halfWidth, k), descent);
        return descent;
    }

    const CostView& cost_;
    const double* point_;
    const BoxLevel& level_;
    Index box_;
};

template <class Costs>
HWY_INLINE Vec boxFloors(const CostView& cost, Index row, const BoxLevel& level, Index box)
{
    if constexpr (std::is_same_v<Costs, Distances<false>>)
        return GeneralFloors(cost, row, level, box).floors();
    else
        return simpleFloors(cost, row, level, box);
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
