#include "color/transfer.h"
#include "kernels/colors.h"
#include "kernels/parallel.h"

#include <algorithm>
#include <cmath>

namespace otlab::color {

namespace {

constexpr int paletteSide = 33;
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

template <class Field>
Table tabulate(int side, Space space, const Look& look, const Field& field)
{
    Table table{side, std::vector<Color>(std::size_t(side) * side * side)};
    const auto level = [&](Index step) {
        return static_cast<float>(step % side) / static_cast<float>(side - 1);
    };
    kernels::forEach(std::ssize(table.nodes), 1e7, [&](Index node) {
        const Color rgb{level(node), level(node / side), level(node / side / side)};
        Color color = fromRgb(space, rgb);
        const Color displacement = field(color);
        for (int c = 0; c < 3; ++c)
            color[c] += displacement[c];
        color = toRgb(space, color);
        if (look.keepLuminance)
            color = withLuminanceOf(rgb, color);
        for (int c = 0; c < 3; ++c)
            table.nodes[node][c] = std::lerp(rgb[c], color[c], static_cast<float>(look.strength));
    });
    return table;
}

} // namespace

Table tableOf(const Mapping& mapping, const Look& look)
{
    const Space space = mapping.matching.space;
    if (mapping.matching.mode == Mode::Channels)
        return tabulate(channelsSide, space, look, ChannelField(mapping.moves, look.smoothness));
    return tabulate(paletteSide, space, look,
                    PaletteField(mapping.moves.empty() ? Moves() : mapping.moves[0], look.smoothness));
}

} // namespace otlab::color
