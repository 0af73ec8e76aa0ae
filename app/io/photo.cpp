#include "io/photo.h"

#include "io/files.h"
#include "io/images/camera_files.h"
#include "io/images/decoding.h"
#include "io/images/encoding.h"
#include "io/images/heif.h"
#include "io/images/metadata.h"
#include "io/images/profiles.h"
#include "io/images/rgb_profile.h"
#include "io/images/tiff.h"
#include "io/table_reader.h"

#include <QColorSpace>
#include <QPainter>

namespace otlab::io {

namespace {

void requireNoPage(const QString& file, const QString& page)
{
    if (!page.isEmpty())
        fail(file, QString("it has no page %1, as it is not a TIFF").arg(page));
}

void requireSupportedColors(const QString& file, const QString& unsupported)
{
    if (!unsupported.isEmpty())
        fail(file, QString("a photo in %1 is not supported; save it in sRGB, or with an ICC profile")
                       .arg(unsupported));
}

bool isDeep(const QImage& image)
{
    return image.depth() > 32 || image.format() == QImage::Format_Grayscale16;
}

} // namespace

const QStringList& photoSuffixes()
{
    static const QStringList suffixes{"png", "jpg", "jpeg", "tif", "tiff", "webp", "bmp"};
    return suffixes;
}

const QStringList& readablePhotoSuffixes()
{
    static const QStringList suffixes = photoSuffixes() + QStringList{"heic", "heif", "hif", "avif"};
    return suffixes;
}

QImage readImage(const QString& path, QStringList* notes)
{
    const auto [file, page] = Location(path);
    refuseRawAndVideo(file);
    const QByteArray bytes = readFile(file);
    if (QStringList unheard; isTiff(bytes))
        return tiffImage(file, bytes, page, notes ? *notes : unheard);
    requireNoPage(file, page);
    if (isHeif(bytes)) {
        HeifImage heif = decodeHeif(file, bytes);
        requireSupportedColors(file, heif.unsupportedColors);
        return std::move(heif.image);
    }
    const ImageTags tags = tagsOf(bytes);
    requireSupportedColors(file, tags.unsupportedColors);
    QImage image = decodeImage(file, bytes, tags);
    if (bytes.startsWith("\xff\xd8") && image.colorSpace().iccProfile().isEmpty() && exifSaysAdobeRgb(bytes))
        image.setColorSpace(QColorSpace::AdobeRgb);
    return image;
}

DataTable readImageTable(const QString& file, const QString& page, const std::stop_token& stop,
                         const Purpose& purpose)
{
    const QByteArray bytes = readFile(file);
    if (isTiff(bytes))
        return tiffTable(file, bytes, page, stop, purpose);
    requireNoPage(file, page);
    return tableOfImage(file, isHeif(bytes) ? decodeHeif(file, bytes).image
                                            : decodeImage(file, bytes, tagsOf(bytes)));
}

QStringList pagesOf(const QString& file)
{
    const QByteArray bytes = readFile(file);
    return isTiff(bytes) ? tiffPages(file, bytes) : QStringList();
}

QImage asPhoto(QImage image)
{
    const bool alpha = image.hasAlphaChannel();
    const QByteArray profile = image.colorSpace().iccProfile(); // from Qt 6.8 on, converting drops a gray one
    image.convertTo(isDeep(image) ? (alpha ? QImage::Format_RGBA64 : QImage::Format_RGBX64)
                                  : (alpha ? QImage::Format_ARGB32 : QImage::Format_RGB32));
    applyGrayProfile(image, profile);
    if (!matrixSpaceOf(image.colorSpace()))
        convertToMatrixSpace(image);
    return image;
}

color::RgbSpace rgbSpaceOf(const QImage& photo)
{
    return matrixSpaceOf(photo.colorSpace()).value_or(color::RgbSpace());
}

QImage inSrgb(QImage photo)
{
    photo = asPhoto(std::move(photo));
    if (rgbSpaceOf(photo) != color::RgbSpace())
        convertToSrgb(photo);
    return photo;
}

QImage onGround(const QImage& image, Qt::GlobalColor ground)
{
    if (!image.hasAlphaChannel())
        return image;
    QImage flat(image.size(), QImage::Format_RGB32);
    flat.setColorSpace(image.colorSpace());
    flat.setDotsPerMeterX(image.dotsPerMeterX());
    flat.setDotsPerMeterY(image.dotsPerMeterY());
    flat.fill(ground);
    QPainter(&flat).drawImage(0, 0, image);
    return flat;
}

QImage asMask(const QImage& image)
{
    QImage flat = onGround(image, Qt::black);
    flat.setColorSpace({}); // a mask's values are shares, not colors
    return flat.convertToFormat(QImage::Format_Grayscale8);
}

color::Pixels pixelsOf(const QImage& photo, const QImage& mask)
{
    using Format = color::Pixels::Format;
    return {photo.constBits(),
            photo.width(),
            photo.height(),
            photo.bytesPerLine(),
            isDeep(photo) ? Format::Rgba16 : Format::Bgra8,
            mask.constBits(),
            mask.bytesPerLine()};
}

QStringList writeImage(const QString& path, const QImage& image, const Saving& saving)
{
    requireSuffix(path, photoSuffixes());
    if (image.isNull())
        fail(path, "it cannot be written, as the image is empty");
    QStringList notes;
    writeFile(path, [&](QIODevice& file) {
        try {
            file.write(encodeImage(suffixOf(path), image, saving, notes));
        } catch (const std::runtime_error& error) {
            fail(path, QString("it cannot be written: ") + error.what());
        }
    });
    return notes;
}

} // namespace otlab::io
