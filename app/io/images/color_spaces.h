#pragma once

#include <QColorSpace>
#include <QPointF>
#include <optional>

// The color spaces that a file describes by a few numbers instead of a profile.
namespace otlab::io {

/// As CIE x and y.
struct Primaries {
    [[nodiscard]] bool areUsable() const;

    QPointF white;
    QPointF red;
    QPointF green;
    QPointF blue;
};

inline constexpr Primaries srgbPrimaries{{0.3127, 0.3290}, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};

/// A gamma of 0 stands for sRGB's curve.
QColorSpace spaceOf(const Primaries& primaries, double gamma);

/// The numbers of ITU-T H.273.
struct CodePoints {
    [[nodiscard]] bool areSpecified() const { return primaries != 2 && transfer != 2; }
    [[nodiscard]] QString name() const;

    int primaries;
    int transfer;
    bool fullRange;
};

/// None for high dynamic range, and for numbers that are not known.
std::optional<QColorSpace> spaceOf(const CodePoints& points);

} // namespace otlab::io
