#include "io/images/cube_space.h"

#include "io/images/rgb_profile.h"

#include <QRegularExpression>
#include <charconv>
#include <cmath>
#include <span>

namespace otlab::io {

namespace {

/// With as many digits as it takes to read the same floats again.
QByteArray lineOf(const QByteArray& label, std::span<const float> values)
{
    QByteArray line = "# OT Lab " + label + ':';
    for (const float value : values) {
        std::array<char, 32> digits{};
        line += ' ' + QByteArray(digits.data(),
                                 std::to_chars(digits.begin(), digits.end(), value).ptr - digits.data());
    }
    return line + '\n';
}

QByteArray linesOf(const QByteArray& channels, const std::vector<float>& curve)
{
    constexpr std::size_t perLine = 12;
    if (const std::optional<float> gamma = gammaOf(curve); gamma && gammaCurve(*gamma) == curve)
        return lineOf("gamma, " + channels, std::array{*gamma});
    QByteArray lines;
    for (std::size_t at = 0; at < curve.size(); at += perLine)
        lines +=
            lineOf("curve, " + channels, std::span(curve).subspan(at, std::min(perLine, curve.size() - at)));
    return lines;
}

/// None if any is not a number.
std::vector<float> numbersIn(const QString& words)
{
    std::vector<float> values;
    for (const QByteArray& word : words.toLatin1().simplified().split(' ')) {
        float value = 0;
        const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
        if (error != std::errc() || end != word.end() || !std::isfinite(value))
            return {};
        values.push_back(value);
    }
    return values;
}

bool isInvertible(const std::array<float, 9>& m)
{
    return std::abs(m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) +
                    m[2] * (m[3] * m[7] - m[4] * m[6])) > 1e-6;
}

} // namespace

QByteArray commentsOn(const color::RgbSpace& space)
{
    constexpr int mostNameBytes = 220;
    QByteArray lines =
        "# OT Lab space: " +
        QByteArray::fromStdString(space.name).toPercentEncoding(" ()[]/,:+&'").left(mostNameBytes) + '\n';
    if (space.toSrgb != color::RgbSpace().toSrgb)
        lines += lineOf("matrix to linear sRGB", space.toSrgb);
    const auto& [red, green, blue] = space.curves;
    return lines + (red == green && green == blue
                        ? linesOf("rgb", red)
                        : linesOf("r", red) + linesOf("g", green) + linesOf("b", blue));
}

bool SpaceComments::read(const QString& comment)
{
    static const QRegularExpression pattern(
        "^# OT Lab (space|matrix to linear sRGB|(gamma|curve), (rgb|r|g|b)): ?(.*)$");
    const QRegularExpressionMatch match = pattern.match(comment);
    if (!match.hasMatch())
        return true;
    if (match.captured(1) == "space") {
        space_.name = QByteArray::fromPercentEncoding(match.captured(4).toUtf8()).toStdString();
        named_ = true;
        return true;
    }
    std::vector<float> values = numbersIn(match.captured(4));
    if (match.captured(2).isEmpty()) {
        if (values.size() != space_.toSrgb.size())
            return false;
        std::ranges::copy(values, space_.toSrgb.begin());
        return isInvertible(space_.toSrgb);
    }
    const bool isGamma = match.captured(2) == "gamma";
    if (values.empty() || (isGamma && (values.size() != 1 || values[0] <= 0)))
        return false;
    for (const QChar channel : match.captured(3)) {
        std::vector<float>& curve = space_.curves[QStringView(u"rgb").indexOf(channel)];
        if (isGamma)
            curve = gammaCurve(values[0]);
        else
            curve.insert(curve.end(), values.begin(), values.end());
    }
    return true;
}

bool SpaceComments::isWhole() const
{
    const auto sizes = [&](const auto& holds) {
        return std::ranges::all_of(space_.curves, holds, &std::vector<float>::size);
    };
    return (named_ || space_ == color::RgbSpace()) && (sizes([](std::size_t size) { return size == 0; }) ||
                                                       sizes([](std::size_t size) { return size > 1; }));
}

} // namespace otlab::io
