#pragma once

#include "widgets/color_maps.h"

#include <QSizeF>
#include <optional>

namespace otlab {

enum class LegendPlace : std::uint8_t { Auto, Above, Right, Inside, None };

/// How plots are set in print.
struct FigureStyle {
    /// Either end may be left to the data.
    using Limits = std::pair<std::optional<double>, std::optional<double>>;

    static constexpr double millimetersPerInch = 25.4;

    [[nodiscard]] QSize pixels() const { return (millimeters * (dpi / millimetersPerInch)).toSize(); }

    QSizeF millimeters{190.5, 127};
    double fontSize = 9; ///< in points; lines and marks are in proportion
    int dpi = 192;
    LegendPlace legend = LegendPlace::Auto;
    ColorMap colorMap = ColorMap::Magma;
    bool dashes = true; ///< curves differ by more than their color
    Limits x;           ///< these two are for the first panel, and for others of its sort
    Limits y;
};

} // namespace otlab
