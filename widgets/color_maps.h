#pragma once

#include <QImage>

namespace otlab {

/// Each is perceptually even, and keeps its order in gray print.
enum class ColorMap : std::uint8_t { Magma, Viridis, Gray };

/// For a level from 0 to 1.
QRgb heatColor(double level, ColorMap map = ColorMap::Magma);

/// An image in the usual heat colors, in others.
QImage recolored(QImage heat, ColorMap map);

} // namespace otlab
