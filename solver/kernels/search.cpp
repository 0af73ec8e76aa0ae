#include "kernels/search.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/search.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/box_floors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

constexpr Index mostLeavesWithTies = 8;

template <class Costs>
struct RowSearch {
    HWY_INLINE Vec slacksAt(Index j) const { return hn::Sub(costsAt(j), load(g + j)); }

    void noteMinimum(double slack)
    {
        least = std::min(least, slack);
        limit = std::min(limit, least + window);
    }

    bool skipsAsTie(double floor)
    {
        constexpr double share = std::is_same_v<Costs, Distances<false>> ? 4e-12 : 1e-13; // see boxFloors
        if (!(std::abs(floor - std::min(least, limit)) <= share * (tieScale + std::abs(floor))))
            return false;
        out.skipped = std::min(out.skipped, floor);
        return true;
    }

    void scanLeaf(Index leaf)
    {
        ++scanned;
        const Index first = leaf * leafColumns / tileSize;
        const Index last = std::min(first + leafColumns / tileSize, cost.stride / tileSize);
        std::int32_t* ids = out.ids.data();
        double* values = out.values.data();
        const Vec wanted = all(limit);
        Vec leafLeast = all(HUGE_VAL);
        Index count = out.count;
        for (Index tile = first; tile < last; ++tile) {
            Vec tileLeast = all(HUGE_VAL);
            for (Index k = 0; k < tileSize; k += lanes()) {
                const Vec slacks = slacksAt(tile * tileSize + k);
                tileLeast = hn::Min(tileLeast, slacks);
                store(slacks, values + count * tileSize + k);
            }
            leafLeast = hn::Min(leafLeast, tileLeast);
            ids[count] = static_cast<std::int32_t>(tile);
            count += hn::AllFalse(tag, hn::Le(tileLeast, wanted)) ? 0 : 1;
        }
        out.count = count;
        if (!hn::AllFalse(tag, hn::Lt(leafLeast, all(least)))) {
            noteMinimum(minOf(leafLeast));
            out.hint = leaf;
        }
    }

    void scanEightBoxes(Index depth, Index first) // NOLINT(misc-no-recursion): a few levels
    {
        double floors[tileSize];
        unsigned open = 0;
        for (Index k = 0; k < tileSize; k += lanes()) {
            const Vec floor = boxFloors<Costs>(cost, row, levels[depth], first + k);
            store(floor, floors + k);
            std::uint8_t bits[8];
            hn::StoreMaskBits(tag, hn::Le(floor, all(std::min(limit, 1e308))), bits);
            open |= static_cast<unsigned>(bits[0]) << k;
        }
        for (; open != 0; open &= open - 1) {
            const int k = __builtin_ctz(open);
            if (floors[k] > limit || out.count >= enoughTiles ||
                (scanned > mostLeavesWithTies && skipsAsTie(floors[k])))
                continue;
            if (depth == 0)
                scanLeaf(first + k);
            else
                scanEightBoxes(depth - 1, (first + k) * tileSize);
        }
    }

    /// The limit may have tightened since a tile was taken.
    void dropUnwanted()
    {
        double* values = out.values.data();
        Index kept = 0;
        for (Index t = 0; t < out.count; ++t) {
            Vec tileLeast = all(HUGE_VAL);
            for (Index k = 0; k < tileSize; k += lanes()) {
                const Vec slacks = load(values + t * tileSize + k);
                tileLeast = hn::Min(tileLeast, slacks);
                store(slacks, values + kept * tileSize + k);
            }
            out.ids[kept] = out.ids[t];
            kept += hn::AllFalse(tag, hn::Le(tileLeast, all(limit))) ? 0 : 1;
        }
        out.count = kept;
    }

    double run()
    {
        const Index leaves = (cost.stride + leafColumns - 1) / leafColumns;
        const bool tightens = window < HUGE_VAL;
        out.count = 0;
        out.skipped = HUGE_VAL;
        if (tightens && leaves > 1) {
            // Neighboring rows have their minimum nearby, so this tightens the limit at once.
            scanLeaf(std::min(out.hint, leaves - 1));
            out.count = 0;
        }
        if (levels.empty()) {
            for (Index leaf = 0; leaf < leaves; ++leaf)
                scanLeaf(leaf);
        } else {
            for (Index box = 0; box < levels.back().stride; box += tileSize)
                scanEightBoxes(std::ssize(levels) - 1, box);
        }
        if (tightens)
            dropUnwanted();
        return least;
    }

    Costs costsAt;
    const CostView& cost;
    std::span<const BoxLevel> levels;
    const double* g;
    Index row;
    TileRow& out;
    double window;
    double limit;
    double tieScale;
    Index enoughTiles;
    double least = HUGE_VAL;
    Index scanned = 0;
};

double searchRow(const CostView& cost, std::span<const BoxLevel> levels, const double* g, Index row,
                 Reach reach, TileRow& out)
{
    return withCosts(cost, row, [&]<class Costs>(const Costs& costsAt) HWY_ATTR {
        return RowSearch<Costs>{costsAt,     cost,           levels,           g, row, out, reach.window,
                                reach.limit, reach.tieScale, reach.enoughTiles}
            .run();
    });
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(searchRow);

double searchRow(const CostView& cost, std::span<const BoxLevel> levels, const double* g, Index row,
                 Reach reach, TileRow& out)
{
    return HWY_DYNAMIC_DISPATCH(searchRow)(cost, levels, g, row, reach, out);
}

} // namespace otlab::kernels
#endif
