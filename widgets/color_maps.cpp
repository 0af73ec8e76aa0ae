#include "widgets/color_maps.h"

#include <QHash>
#include <array>
#include <cmath>

namespace otlab {

namespace {

using Scale = std::array<QRgb, 256>;

/// `first` is where among the evenly spaced stops it begins.
Scale scaleThrough(const std::vector<QRgb>& stops, double first = 0)
{
    Scale colors{};
    for (int k = 0; k < 256; ++k) {
        const double at = std::lerp(first, double(stops.size()) - 1.001, k / 255.0);
        const auto low = static_cast<std::size_t>(at);
        const auto mix = [&](int (*channel)(QRgb)) {
            return qRound(std::lerp(channel(stops[low]), channel(stops[low + 1]), at - double(low)));
        };
        colors[k] = qRgb(mix(qRed), mix(qGreen), mix(qBlue));
    }
    return colors;
}

const Scale& scaleOf(ColorMap map)
{
    // Samples of van der Walt and Smith's maps. Magma's pure black would look like a hole.
    static const std::array scales{
        scaleThrough(
            {0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf}, 0.35),
        scaleThrough(
            {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}),
        scaleThrough({0xffffff, 0x000000})};
    return scales.at(static_cast<std::size_t>(map));
}

} // namespace

QRgb heatColor(double level, ColorMap map)
{
    return scaleOf(map)[level > 0 ? static_cast<std::size_t>(std::min(level, 1.0) * 255) : 0];
}

QImage recolored(QImage heat, ColorMap map)
{
    if (map == ColorMap::Magma)
        return heat;
    QHash<QRgb, QRgb> replacements;
    for (std::size_t k = 0; k < Scale().size(); ++k)
        replacements[scaleOf(ColorMap::Magma)[k]] = scaleOf(map)[k];
    for (int y = 0; y < heat.height(); ++y) {
        for (int x = 0; x < heat.width(); ++x)
            heat.setPixel(x, y, replacements.value(heat.pixel(x, y), heat.pixel(x, y)));
    }
    return heat;
}

} // namespace otlab
