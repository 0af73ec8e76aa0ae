#include "io/images/profiles.h"

#include "io/images/fields.h"

#include <QColorSpace>
#include <lcms2.h>
#include <memory>
#include <turbojpeg.h>

// Qt converts by matrix profiles only, and turns CMYK into RGB without looking at the profile.
// Little CMS does the rest.
namespace otlab::io {

namespace {

std::shared_ptr<void> toSrgb(const Profile& profile, cmsUInt32Number from, cmsUInt32Number to,
                             cmsUInt32Number flags = 0)
{
    const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
    cmsHTRANSFORM made =
        profile ? cmsCreateTransform(profile.get(), from, srgb.get(), to, INTENT_PERCEPTUAL, flags) : nullptr;
    return made ? std::shared_ptr<void>(made, cmsDeleteTransform) : nullptr;
}

/// In place, where the pixels are of the format `from` and become `to`. Returns whether it could.
bool transform(QImage& image, const Profile& profile, cmsUInt32Number from, cmsUInt32Number to)
{
    const std::shared_ptr<void> conversion = toSrgb(profile, from, to);
    for (int y = 0; y < image.height() && conversion; ++y)
        cmsDoTransform(conversion.get(), image.scanLine(y), image.scanLine(y), image.width());
    return conversion != nullptr;
}

/// Judged by a sample of the pixels. Floats are not clipped on the way.
bool exceedsSrgb(const QImage& photo, const Profile& rgb)
{
    constexpr int side = 128;
    constexpr float margin = 0.02F;
    const std::shared_ptr<void> conversion = toSrgb(rgb, TYPE_RGBA_16, TYPE_RGB_FLT, cmsFLAGS_NOOPTIMIZE);
    const QImage sample = photo.scaled(side, side).convertToFormat(QImage::Format_RGBA64);
    std::vector<float> values(std::size_t{3} * side * side);
    if (conversion && !sample.isNull())
        cmsDoTransform(conversion.get(), sample.constBits(), values.data(), side * side);
    return std::ranges::any_of(values, [](float value) { return value < -margin || value > 1 + margin; });
}

} // namespace

Profile openProfile(const QByteArray& icc, QByteArrayView space)
{
    constexpr int spaceAt = 16;
    return {Fields{icc}.has(spaceAt, space) ? cmsOpenProfileFromMem(icc.constData(), icc.size()) : nullptr,
            cmsCloseProfile};
}

void convertToMatrixSpace(QImage& photo)
{
    const Profile rgb = openProfile(photo.colorSpace().iccProfile(), "RGB ");
    const QColorSpace wide(QColorSpace::ProPhotoRgb);
    const Profile target = rgb && exceedsSrgb(photo, rgb) ? openProfile(wide.iccProfile(), "RGB ")
                                                          : Profile(nullptr, cmsCloseProfile);
    const std::unique_ptr<void, decltype(&cmsDeleteTransform)> conversion(
        target ? cmsCreateTransform(rgb.get(), TYPE_RGBA_16, target.get(), TYPE_RGBA_16, INTENT_PERCEPTUAL, 0)
               : nullptr,
        cmsDeleteTransform);
    if (!conversion) {
        convertToSrgb(photo);
        return;
    }
    photo.convertTo(photo.hasAlphaChannel() ? QImage::Format_RGBA64 : QImage::Format_RGBX64);
    for (int y = 0; y < photo.height(); ++y)
        cmsDoTransform(conversion.get(), photo.scanLine(y), photo.scanLine(y), photo.width());
    photo.setColorSpace(wide);
}

void convertToSrgb(QImage& photo)
{
    const QColorSpace space = photo.colorSpace();
    const bool deep = photo.depth() > 32;
    const cmsUInt32Number layout = deep ? TYPE_RGBA_16 : TYPE_BGRA_8;
    if (space.isValid()) {
        if (space != QColorSpace::SRgb)
            photo.convertToColorSpace(QColorSpace::SRgb);
    } else if (const Profile rgb = openProfile(space.iccProfile(), "RGB ")) {
        transform(photo, rgb, layout, layout);
    }
    photo.setColorSpace({}); // an unusable profile can pass for sRGB, and would then be left in place
    photo.setColorSpace(QColorSpace::SRgb);
}

void applyGrayProfile(QImage& photo, const QByteArray& icc)
{
    const bool deep = photo.depth() > 32;
    if (const Profile gray = openProfile(icc, "GRAY")) {
        transform(photo, gray, (deep ? TYPE_GRAY_16 : TYPE_GRAY_8) | EXTRA_SH(3),
                  deep ? TYPE_RGBA_16 : TYPE_BGRA_8);
        photo.setColorSpace({});
        photo.setColorSpace(QColorSpace::SRgb);
    }
}

SrgbConversion SrgbConversion::fromInks(const QByteArray& profile)
{
    SrgbConversion conversion;
    conversion.transform_ = toSrgb(openProfile(profile, "CMYK"), TYPE_CMYK_16, TYPE_RGBA_16);
    return conversion;
}

SrgbConversion SrgbConversion::fromLab()
{
    SrgbConversion conversion;
    // The table that would stand in for the formula is coarse at the edge of sRGB.
    conversion.transform_ = toSrgb(Profile(cmsCreateLab4Profile(nullptr), cmsCloseProfile),
                                   TYPE_Lab_16 | EXTRA_SH(1), TYPE_RGBA_16, cmsFLAGS_NOOPTIMIZE);
    return conversion;
}

void SrgbConversion::apply(std::span<quint16> pixels) const
{
    cmsDoTransform(transform_.get(), pixels.data(), pixels.data(), pixels.size() / 4);
}

QImage decodeCmykJpeg(const QByteArray& bytes, const QByteArray& profile)
{
    const Profile press = openProfile(profile, "CMYK");
    const std::unique_ptr<void, decltype(&tjDestroy)> decoder(press ? tjInitDecompress() : nullptr,
                                                              tjDestroy);
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.constData());
    int width = 0;
    int height = 0;
    int unused = 0;
    if (!decoder ||
        tjDecompressHeader3(decoder.get(), data, bytes.size(), &width, &height, &unused, &unused) != 0)
        return {};
    QImage image(width, height, QImage::Format_RGBA8888);
    if (image.isNull() ||
        tjDecompress2(decoder.get(), data, bytes.size(), image.bits(), width, 0, height, TJPF_CMYK, 0) != 0)
        return {};
    image.invertPixels(
        QImage::InvertRgba); // JPEG files hold their inks inverted, as Photoshop first wrote them
    if (!transform(image, press, TYPE_CMYK_8, TYPE_RGBA_8))
        return {};
    return std::move(image).convertToFormat(QImage::Format_RGB888); // the fourth channel is still black ink
}

} // namespace otlab::io
