#include "color/gamut.h"
#include "color/transfer.h"
#include "color/unfold.h"
#include "kernels/colors.h"
#include "kernels/parallel.h"

#include <algorithm>
#include <cmath>

namespace otlab::color {

namespace {

constexpr int usualSide = 33;
/// Curves have sharp bends that a coarser table would round off.
constexpr int channelsSide = 65;

/// The displacement at any color: a mean of the palette's own, in which the nearest count most.
/// Taking the nearest alone speckles, as neighboring pixels then jump apart.
class PaletteField {
public:
    PaletteField(const Moves& moves, double smoothness)
        : radius_(static_cast<float>(std::max(0.002, 0.02 * smoothness))),
          count_((std::ssize(moves.masses) + 15) / 16 * 16), values_(7 * count_)
    {
        for (Index k = 0; k < std::ssize(moves.masses); ++k) {
            for (Index c = 0; c < 3; ++c) {
                values_[c * count_ + k] = static_cast<float>(moves.from[3 * k + c]);
                values_[(3 + c) * count_ + k] =
                    static_cast<float>(moves.to[3 * k + c] - moves.from[3 * k + c]);
            }
            values_[6 * count_ + k] = static_cast<float>(1e6 * moves.masses[k]);
        }
    }

    Color operator()(Color color) const
    {
        if (count_ == 0)
            return {};
        const auto array = [&](Index k) { return &values_[k * count_]; };
        return kernels::meanDisplacement(
            {count_, {array(0), array(1), array(2)}, {array(3), array(4), array(5)}, array(6)}, color,
            radius_);
    }

private:
    float radius_;
    Index count_;
    std::vector<float> values_;
};

/// The displacement along each channel, linear between the bins that have mass.
class ChannelField {
public:
    ChannelField(const std::vector<Moves>& moves, double smoothness) : curves_(moves)
    {
        // Up to the default, the table's own interpolation is all the smoothing there is.
        const double radius = 0.02 * (smoothness - 1);
        for (std::size_t c = 0; c < moves.size() && radius > 0; ++c) {
            for (std::size_t k = 0; k < moves[c].from.size(); ++k)
                curves_[c].to[k] = moves[c].from[k] + meanNear(moves[c], moves[c].from[k], radius);
        }
    }

    Color operator()(Color color) const
    {
        Color displacement{};
        for (std::size_t c = 0; c < curves_.size(); ++c)
            displacement[c] = curves_[c].from.empty() ? 0 : static_cast<float>(along(curves_[c], color[c]));
        return displacement;
    }

private:
    static double meanNear(const Moves& curve, double x, double radius)
    {
        double total = 0;
        double sum = 0;
        for (std::size_t k = 0; k < curve.from.size(); ++k) {
            const double weight =
                curve.masses[k] / std::pow(1 + std::pow((curve.from[k] - x) / radius, 2), 4);
            total += weight;
            sum += weight * (curve.to[k] - curve.from[k]);
        }
        return sum / total;
    }

    static double along(const Moves& curve, double x)
    {
        const std::size_t above = std::ranges::upper_bound(curve.from, x) - curve.from.begin();
        if (above == 0 || above == curve.from.size()) {
            const std::size_t end = above == 0 ? 0 : above - 1;
            return curve.to[end] - curve.from[end];
        }
        const double share = (x - curve.from[above - 1]) / (curve.from[above] - curve.from[above - 1]);
        return std::lerp(curve.to[above - 1], curve.to[above], share) - x;
    }

    std::vector<Moves> curves_;
};

/// Replaces each node by what `change` makes of the node's own color and its present value.
template <class Change>
void update(Table& table, const Change& change)
{
    const int side = table.side;
    const auto level = [&](int step) { return static_cast<float>(step) / static_cast<float>(side - 1); };
    kernels::forEach(side, 1e7, [&](Index blue) {
        Color* node = &table.nodes[blue * side * side];
        for (int green = 0; green < side; ++green) {
            for (int red = 0; red < side; ++red, ++node)
                *node = change(Color{level(red), level(green), level(static_cast<int>(blue))}, *node);
        }
    });
}

template <class Map>
Table tabulate(int side, const RgbSpace& space, const Map& map)
{
    Table table{side, std::vector<Color>(std::size_t(side) * side * side), space};
    update(table, [&](Color rgb, Color) { return map(rgb); });
    return table;
}

template <class Field>
Table tabulate(int side, const RgbSpace& space, Space measured, const Field& field)
{
    const Gamut gamut(space);
    return tabulate(side, space, [&](Color rgb) {
        Color color = fromRgb(measured, gamut.toSrgb(rgb));
        const Color displacement = field(color);
        for (int c = 0; c < 3; ++c)
            color[c] += displacement[c];
        return clipped(gamut.fromSrgb(toRgb(measured, color)));
    });
}

/// The same look for the colors of another space.
Table converted(const Table& saved, const RgbSpace& space)
{
    const Gamut theirs(saved.space);
    const Gamut ours(space);
    std::vector<float> nodes;
    for (const Color& node : saved.nodes)
        nodes.insert(nodes.end(), {node[0], node[1], node[2], 0});

    const int side = std::clamp(saved.side, usualSide, channelsSide);
    Table table = tabulate(side, space, [&](Color rgb) { return theirs.fromSrgb(ours.toSrgb(rgb)); });
    std::vector<float> looked;
    for (const Color& color : table.nodes)
        looked.insert(looked.end(), {color[0], color[1], color[2], 0});
    kernels::lookUpColors(nodes.data(), saved.side, looked.data(), std::ssize(table.nodes));
    const bool samePrimaries = saved.space.toSrgb == space.toSrgb;
    update(table, [&](Color rgb, const Color& color) {
        const float* found = &looked[4 * (&color - table.nodes.data())];
        const Color inside = clipped(color);
        Color result = ours.fromSrgb(theirs.toSrgb({found[0], found[1], found[2]}));
        if (inside != color && !samePrimaries) {
            const Color nearest = ours.fromSrgb(theirs.toSrgb(inside));
            for (int c = 0; c < 3; ++c)
                result[c] += rgb[c] - nearest[c];
        }
        return clipped(result);
    });
    return table;
}

Table finished(Table table, const Look& look)
{
    if (look.strength < 1)
        weaken(table, static_cast<float>(look.strength));
    if (look.keepLuminance && look.strength > 0) {
        const Gamut gamut(table.space);
        update(table, [&](Color rgb, Color color) { return gamut.withLightnessOf(rgb, color); });
    }
    return table;
}

Table naturalTable(const NaturalMap& map, const Look& look, const RgbSpace& space)
{
    const Warp warp = blended(map.straight, map.warp, 1 / std::sqrt(std::max(1.0, look.smoothness)));
    const Gamut gamut(map.space);
    Table table = tabulate(usualSide, map.space, [&](Color rgb) { return gamut.eased(rgb, warp(rgb)); });
    // The fit watches its slopes at some colors only, and the gamut's edge adds to them.
    const auto steepest = static_cast<float>(1.3 * map.steepest);
    unfold(table, steepest);
    if (!sameColors(map.space, space)) {
        table = converted(table, space);
        // Other coordinates have other slopes, for what is the same to the eye.
        unfold(table, 4 * steepest);
    }
    table.space = space;
    return finished(std::move(table), look);
}

} // namespace

void weaken(Table& table, float share)
{
    update(table, [&](Color rgb, Color color) {
        return Color{std::lerp(rgb[0], color[0], share), std::lerp(rgb[1], color[1], share),
                     std::lerp(rgb[2], color[2], share)};
    });
}

Table tableOf(const Mapping& mapping, const Look& look, const RgbSpace& space)
{
    if (mapping.matching.mode == Mode::Natural)
        return naturalTable(mapping.natural, look, space);
    const Space measured = spaceOf(mapping.matching);
    if (mapping.matching.mode == Mode::Channels)
        return finished(tabulate(channelsSide, space, measured, ChannelField(mapping.moves, look.smoothness)),
                        look);
    const PaletteField field(mapping.moves.empty() ? Moves() : mapping.moves[0], look.smoothness);
    return finished(tabulate(usualSide, space, measured, field), look);
}

Table tableOf(const Table& saved, const Look& look, const RgbSpace& space)
{
    // Lightness is not linear between the nodes of a coarse table.
    const bool coarse = look.keepLuminance && saved.side < usualSide;
    Table table = sameColors(saved.space, space) && !coarse ? saved : converted(saved, space);
    table.space = space;
    return finished(std::move(table), look);
}

} // namespace otlab::color
