#include "io/images/color_spaces.h"

#include <QList>
#include <algorithm>
#include <array>
#include <cmath>

namespace otlab::io {

namespace {

constexpr int srgbTransfer = 13;
constexpr int displayP3Primaries = 12;

bool areSrgb(const Primaries& primaries)
{
    const auto near = [&](QPointF Primaries::* point) {
        return (primaries.*point - srgbPrimaries.*point).manhattanLength() < 0.002;
    };
    return near(&Primaries::white) && near(&Primaries::red) && near(&Primaries::green) &&
           near(&Primaries::blue);
}

std::optional<Primaries> primariesOf(int code)
{
    constexpr QPointF d65 = srgbPrimaries.white;
    switch (code) {
    case 1:
        return srgbPrimaries;
    case 4:
        return Primaries{{0.310, 0.316}, {0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}};
    case 5:
        return Primaries{d65, {0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}};
    case 6:
    case 7:
        return Primaries{d65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}};
    case 9:
        return Primaries{d65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}};
    case 11:
        return Primaries{{0.314, 0.351}, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};
    case displayP3Primaries:
        return Primaries{d65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};
    default:
        return {};
    }
}

std::optional<double> lightOf(double signal, int transfer)
{
    switch (transfer) {
    case 1:
    case 6:
    case 14:
    case 15:
        return signal < 0.081 ? signal / 4.5 : std::pow((signal + 0.099) / 1.099, 1 / 0.45);
    case 4:
        return std::pow(signal, 2.2);
    case 5:
        return std::pow(signal, 2.8);
    case 8:
        return signal;
    case srgbTransfer:
        return signal < 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
    default:
        return {};
    }
}

} // namespace

bool Primaries::areUsable() const
{
    const auto isColor = [](QPointF point) { return point.x() <= 1 && point.y() > 0 && point.y() <= 1; };
    const auto turnsLeft = [&](QPointF from, QPointF to) {
        return (to - from).x() * (white - from).y() - (to - from).y() * (white - from).x();
    };
    const std::array sides{turnsLeft(red, green), turnsLeft(green, blue), turnsLeft(blue, red)};
    const bool surroundWhite = std::ranges::min(sides) > 1e-4 || std::ranges::max(sides) < -1e-4;
    return surroundWhite && std::ranges::all_of(std::array{white, red, green, blue}, isColor);
}

QColorSpace spaceOf(const Primaries& primaries, double gamma)
{
    using enum QColorSpace::TransferFunction;
    const QColorSpace::TransferFunction curve = gamma > 0 ? Gamma : SRgb;
    if (!areSrgb(primaries))
        return {primaries.white, primaries.red, primaries.green,
                primaries.blue,  curve,         static_cast<float>(gamma)};
    // Many programs mark sRGB by a gamma of 2.2, and mean no more by it.
    if (gamma == 0 || std::abs(gamma - 2.2) < 0.01)
        return QColorSpace::SRgb;
    return {QColorSpace::Primaries::SRgb, static_cast<float>(gamma)};
}

QString CodePoints::name() const
{
    return transfer == 16 ? "high dynamic range (PQ)"
           : transfer == 18
               ? "high dynamic range (HLG)"
               : QString("cICP primaries %1 with transfer function %2").arg(primaries).arg(transfer);
}

std::optional<QColorSpace> spaceOf(const CodePoints& points)
{
    const std::optional<Primaries> primaries = primariesOf(points.primaries);
    if (!primaries || !lightOf(0, points.transfer))
        return {};
    if (points.fullRange && points.transfer == srgbTransfer)
        return points.primaries == displayP3Primaries ? QColorSpace::DisplayP3 : spaceOf(*primaries, 0);
    constexpr int steps = 255 * 16;
    QList<std::uint16_t> curve;
    for (int step = 0; step <= steps; ++step) {
        const double level = 255.0 * step / steps;
        const double signal = points.fullRange ? level / 255 : std::clamp((level - 16) / 219, 0.0, 1.0);
        curve << qRound(65535 * lightOf(signal, points.transfer).value_or(0));
    }
    // Qt's constructor that takes both primaries and a table gives an invalid space.
    return spaceOf(*primaries, 0).withTransferFunction(curve);
}

} // namespace otlab::io
