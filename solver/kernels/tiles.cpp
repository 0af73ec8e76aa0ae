#include "kernels/tiles.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/tiles.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

void tileCosts(const CostView& cost, Index row, Tiles tiles, double* out)
{
    withCosts(cost, row, [&](const auto costsAt) HWY_ATTR {
        forVectors(tiles, [&](Index j, Index at) HWY_ATTR { store(costsAt(j), out + at); });
    });
}

Exponentials gibbsTiles(const CostView& cost, Index row, Tiles tiles, const double* psi, double s,
                        double* out)
{
    const double shift = withCosts(cost, row, [=](const auto costsAt) HWY_ATTR {
        Vec largest = all(-HUGE_VAL);
        forVectors(tiles, [&](Index j, Index at) HWY_ATTR {
            const Vec exponent = hn::NegMulAdd(all(s), costsAt(j), load(psi + j));
            largest = hn::Max(largest, exponent);
            store(exponent, out + at);
        });
        return maxOf(largest);
    });
    Vec sum = all(0);
    for (Index at = 0; at < std::ssize(tiles) * tileSize; at += lanes()) {
        const Vec value = expAbove(hn::Sub(load(out + at), all(shift)));
        sum = hn::Add(sum, value);
        store(value, out + at);
    }
    return {shift, sumOf(sum)};
}

/// A stored row is read from memory once and from the cache once. So that memory is never idle, the
/// first half of the next row is fetched during addTiles, and its second half during dotTiles.
HWY_INLINE void prefetch(const double* values, Index ahead)
{
    const auto address = reinterpret_cast<std::uintptr_t>(values) + ahead * sizeof(double);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it may lie past the end, unlike a pointer
    __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
}

double dotTiles(Tiles tiles, const double* values, const double* v)
{
    // Two sums take turns, so that neither waits for its own last addition.
    Vec sum = all(0);
    Vec other = all(0);
    forVectors(tiles, [&](Index j, Index at) HWY_ATTR {
        prefetch(values, (std::ssize(tiles) * tileSize + at) / 2);
        const Vec next = hn::MulAdd(load(values + at), load(v + j), other);
        other = sum;
        sum = next;
    });
    return sumOf(hn::Add(sum, other));
}

void addTiles(Tiles tiles, const double* values, double weight, double* sums)
{
    const Index nextRow = std::ssize(tiles) * tileSize;
    forVectors(tiles, [=](Index j, Index at) HWY_ATTR {
        prefetch(values, nextRow + at / 2);
        store(hn::MulAdd(all(weight), load(values + at), load(sums + j)), sums + j);
    });
}

Four dotFourRows(const double* values, Index stride, const double* v)
{
    Vec first = all(0);
    Vec second = first;
    Vec third = first;
    Vec fourth = first;
    for (Index j = 0; j < stride; j += lanes()) {
        const Vec factor = load(v + j);
        first = hn::MulAdd(load(values + j), factor, first);
        second = hn::MulAdd(load(values + stride + j), factor, second);
        third = hn::MulAdd(load(values + 2 * stride + j), factor, third);
        fourth = hn::MulAdd(load(values + 3 * stride + j), factor, fourth);
    }
    return {sumOf(first), sumOf(second), sumOf(third), sumOf(fourth)};
}

void addFourRows(const double* values, Index stride, Four weights, double* sums)
{
    for (Index j = 0; j < stride; j += lanes()) {
        prefetch(values, 4 * stride + j);
        prefetch(values, 5 * stride + j);
        Vec sum = hn::MulAdd(all(weights[0]), load(values + j), load(sums + j));
        sum = hn::MulAdd(all(weights[1]), load(values + stride + j), sum);
        sum = hn::MulAdd(all(weights[2]), load(values + 2 * stride + j), sum);
        store(hn::MulAdd(all(weights[3]), load(values + 3 * stride + j), sum), sums + j);
    }
}

void scaleTiles(Tiles tiles, const double* values, double x, const double* y, double least, TileRow& out)
{
    std::int32_t* ids = out.ids.data();
    double* kept = out.values.data();
    Index count = 0;
    for (const std::int32_t tile : tiles) {
        Vec largest = all(0);
        for (Index k = 0; k < tileSize; k += lanes()) {
            const Vec entries = hn::Mul(hn::Mul(load(values + k), load(y + tile * tileSize + k)), all(x));
            largest = hn::Max(largest, entries);
            store(entries, kept + count * tileSize + k);
        }
        ids[count] = tile;
        count += hn::AllFalse(tag, hn::Gt(largest, all(least))) ? 0 : 1;
        values += tileSize;
    }
    out.count = count;
}

Tally tallyTiles(const CostView& cost, Index row, Tiles tiles, const double* values, double x,
                 const double* y, double* sums)
{
    return withCosts(cost, row, [=](const auto costsAt) HWY_ATTR {
        Vec mass = all(0);
        Vec price = all(0);
        Vec squares = all(0);
        forVectors(tiles, [&](Index j, Index at) HWY_ATTR {
            const Vec entry = hn::Mul(hn::Mul(all(x), load(values + at)), load(y + j));
            mass = hn::Add(mass, entry);
            price = hn::MulAdd(entry, costsAt(j), price);
            squares = hn::MulAdd(entry, entry, squares);
            store(hn::Add(entry, load(sums + j)), sums + j);
        });
        return Tally{sumOf(mass), sumOf(price), sumOf(squares)};
    });
}

double divergenceTiles(Tiles tiles, const RoundedRow& rounded, const double* other)
{
    const Vec floor = all(divergenceFloor);
    const Vec logOffset = all(std::log(rounded.w / divergenceFloor) - 1);
    Vec sum = all(0);
    forVectors(tiles, [&](Index j, Index at) HWY_ATTR {
        const Vec correction = hn::Mul(all(rounded.w), load(rounded.c + j));
        const Vec r = hn::Max(hn::MulAdd(all(rounded.x), load(rounded.values + at), correction), floor);
        const Vec y = hn::Max(load(other + at), floor);
        const Vec term = hn::MulAdd(r, logOfRatio(r, y), hn::Sub(y, r));
        const Vec alone = hn::MulAdd(correction, hn::Add(logOffset, load(rounded.logC + j)), floor);
        sum = hn::Add(sum, hn::Sub(term, hn::IfThenElseZero(hn::Gt(correction, floor), alone)));
    });
    return sumOf(sum);
}

double gainTiles(const CostView& cost, Index row, Tiles tiles, const RoundedRow& rounded, GibbsRow plan,
                 GibbsRow center)
{
    return withCosts(cost, row, [=, logFloor = std::log(divergenceFloor)](const auto costsAt) HWY_ATTR {
        Vec sum = all(0);
        forVectors(tiles, [&](Index j, Index at) HWY_ATTR {
            const Vec costs = costsAt(j);
            const auto logOf = [&](const GibbsRow& x) HWY_ATTR {
                return hn::Max(hn::NegMulAdd(all(x.s), costs, hn::Add(all(x.phi), load(x.psi + j))),
                               all(logFloor));
            };
            const Vec r = hn::MulAdd(all(rounded.x), load(rounded.values + at),
                                     hn::Mul(all(rounded.w), load(rounded.c + j)));
            sum = hn::MulAdd(hn::Max(r, all(divergenceFloor)), hn::Sub(logOf(plan), logOf(center)), sum);
        });
        return sumOf(sum);
    });
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(tileCosts);
HWY_EXPORT(gibbsTiles);
HWY_EXPORT(dotTiles);
HWY_EXPORT(addTiles);
HWY_EXPORT(dotFourRows);
HWY_EXPORT(addFourRows);
HWY_EXPORT(scaleTiles);
HWY_EXPORT(tallyTiles);
HWY_EXPORT(divergenceTiles);
HWY_EXPORT(gainTiles);

double gainTiles(const CostView& cost, Index row, Tiles tiles, const RoundedRow& rounded, GibbsRow plan,
                 GibbsRow center)
{
    return HWY_DYNAMIC_DISPATCH(gainTiles)(cost, row, tiles, rounded, plan, center);
}

void tileCosts(const CostView& cost, Index row, Tiles tiles, double* out)
{
    HWY_DYNAMIC_DISPATCH(tileCosts)(cost, row, tiles, out);
}

Exponentials gibbsTiles(const CostView& cost, Index row, Tiles tiles, const double* psi, double s,
                        double* out)
{
    return HWY_DYNAMIC_DISPATCH(gibbsTiles)(cost, row, tiles, psi, s, out);
}

double dotTiles(Tiles tiles, const double* values, const double* v)
{
    return HWY_DYNAMIC_DISPATCH(dotTiles)(tiles, values, v);
}

void addTiles(Tiles tiles, const double* values, double weight, double* sums)
{
    HWY_DYNAMIC_DISPATCH(addTiles)(tiles, values, weight, sums);
}

Four dotFourRows(const double* values, Index stride, const double* v)
{
    return HWY_DYNAMIC_DISPATCH(dotFourRows)(values, stride, v);
}

void addFourRows(const double* values, Index stride, Four weights, double* sums)
{
    HWY_DYNAMIC_DISPATCH(addFourRows)(values, stride, weights, sums);
}

Tally tallyTiles(const CostView& cost, Index row, Tiles tiles, const double* values, double x,
                 const double* y, double* sums)
{
    return HWY_DYNAMIC_DISPATCH(tallyTiles)(cost, row, tiles, values, x, y, sums);
}

void scaleTiles(Tiles tiles, const double* values, double x, const double* y, double least, TileRow& out)
{
    HWY_DYNAMIC_DISPATCH(scaleTiles)(tiles, values, x, y, least, out);
}

double divergenceTiles(Tiles tiles, const RoundedRow& rounded, const double* other)
{
    return HWY_DYNAMIC_DISPATCH(divergenceTiles)(tiles, rounded, other);
}

} // namespace otlab::kernels
#endif
