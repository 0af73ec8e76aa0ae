#include "io/images/rgb_profile.h"

#include "io/images/profiles.h"

#include <QMatrix4x4>
#include <cmath>
#include <lcms2.h>

namespace otlab::io {

namespace {

constexpr int curveSteps = 4 * 255; // so that every 8-bit level has a sample

template <class Light>
std::vector<float> sampled(const Light& lightOf)
{
    std::vector<float> curve(curveSteps + 1);
    for (int k = 0; k <= curveSteps; ++k)
        curve[k] = static_cast<float>(lightOf(double(k) / curveSteps));
    return curve;
}

/// From linear light to the XYZ that profiles share.
std::optional<QMatrix4x4> colorantsOf(cmsHPROFILE profile)
{
    QMatrix4x4 matrix;
    for (int c = 0; const auto tag : {cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag}) {
        const auto* xyz = static_cast<const cmsCIEXYZ*>(cmsReadTag(profile, tag));
        if (!xyz)
            return {};
        matrix.setColumn(c++, {float(xyz->X), float(xyz->Y), float(xyz->Z), 0});
    }
    return std::abs(matrix.determinant()) > 1e-5 ? std::optional(matrix) : std::nullopt;
}

/// Within half a level, which the tables of 26 points in the smallest sRGB profiles need.
bool isSrgbCurve(const std::vector<float>& curve)
{
    for (int k = 0; k <= curveSteps; ++k) {
        const double light = curve[k];
        const double value = light < 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
        if (std::abs(value - double(k) / curveSteps) > 0.6 / 255)
            return false;
    }
    return true;
}

std::string nameOf(cmsHPROFILE profile)
{
    std::array<wchar_t, 65> letters{};
    cmsGetProfileInfo(profile, cmsInfoDescription, "en", "US", letters.data(),
                      sizeof letters - sizeof(wchar_t));
    const QString name = QString::fromWCharArray(letters.data()).simplified();
    return name.isEmpty() || name == "sRGB" ? "Custom RGB" : name.toStdString();
}

} // namespace

std::optional<color::RgbSpace> matrixSpaceOf(const QColorSpace& space)
{
    if (!space.isValid())
        return {};
    const Profile profile = openProfile(space.iccProfile(), "RGB ");
    const std::optional<QMatrix4x4> colorants = profile ? colorantsOf(profile.get()) : std::nullopt;
    if (!colorants)
        return {};

    color::RgbSpace result;
    for (int c = 0; const auto tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag}) {
        const auto* tone = static_cast<const cmsToneCurve*>(cmsReadTag(profile.get(), tag));
        if (!tone)
            return {};
        std::vector<float> curve =
            sampled([&](double value) { return cmsEvalToneCurveFloat(tone, float(value)); });
        if (!std::ranges::all_of(curve, [](float light) { return std::abs(light) < 16; }))
            return {};
        const std::optional<float> gamma = gammaOf(curve);
        result.curves[c++] = gamma ? gammaCurve(*gamma) : std::move(curve);
    }
    if (std::ranges::all_of(result.curves, isSrgbCurve))
        result.curves = {};

    static const QMatrix4x4 fromXyz = colorantsOf(Profile(cmsCreate_sRGBProfile(), cmsCloseProfile).get())
                                          .value_or(QMatrix4x4())
                                          .inverted();
    std::array<float, 9> toSrgb{};
    (fromXyz * *colorants).toGenericMatrix<3, 3>().copyDataTo(toSrgb.data());
    // The sRGB profiles in use round their primaries differently.
    if (!std::ranges::equal(toSrgb, result.toSrgb, [](float x, float y) { return std::abs(x - y) < 0.002; }))
        result.toSrgb = toSrgb;
    if (result != color::RgbSpace())
        result.name = nameOf(profile.get());
    return result;
}

std::vector<float> gammaCurve(float gamma)
{
    return sampled([&](double value) { return std::pow(value, double(gamma)); });
}

std::optional<float> gammaOf(const std::vector<float>& curve)
{
    if (curve.size() != curveSteps + 1 || curve[curveSteps / 2] <= 0 || curve[curveSteps / 2] >= 1)
        return {};
    const auto gamma = static_cast<float>(std::round(-1e4 * std::log2(double(curve[curveSteps / 2]))) / 1e4);
    const auto near = [](float x, float y) { return std::abs(x - y) < 5e-5; };
    return std::ranges::equal(curve, gammaCurve(gamma), near) ? std::optional(gamma) : std::nullopt;
}

} // namespace otlab::io
