#include "io/photo.h"

#include "io/files.h"
#include "io/images/decoding.h"
#include "io/images/profiles.h"
#include "io/images/tiff.h"
#include "io/table_reader.h"

#include <QColorSpace>
#include <QImageWriter>
#include <QPainter>

namespace otlab::io {

namespace {

void requireNoPage(const QString& file, const QString& page)
{
    if (!page.isEmpty())
        fail(file, QString("it has no page %1, as it is not a TIFF").arg(page));
}

bool isDeep(const QImage& image)
{
    return image.depth() > 32 || image.format() == QImage::Format_Grayscale16;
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

} // namespace

const QStringList& photoSuffixes()
{
    static const QStringList suffixes{"png", "jpg", "jpeg", "tif", "tiff", "webp", "bmp"};
    return suffixes;
}

QImage readImage(const QString& path, QStringList* notes)
{
    const auto [file, page] = Location(path);
    const QByteArray bytes = readFile(file);
    if (QStringList unheard; isTiff(bytes))
        return tiffImage(file, bytes, page, notes ? *notes : unheard);
    requireNoPage(file, page);
    const ImageTags tags = tagsOf(bytes);
    if (!tags.unsupportedColors.isEmpty())
        fail(file, QString("a photo in %1 is not supported; save it in sRGB, or with an ICC profile")
                       .arg(tags.unsupportedColors));
    return decodeImage(file, bytes, tags);
}

DataTable readImageTable(const QString& file, const QString& page, const std::stop_token& stop,
                         const Purpose& purpose)
{
    const QByteArray bytes = readFile(file);
    if (isTiff(bytes))
        return tiffTable(file, bytes, page, stop, purpose);
    requireNoPage(file, page);
    return tableOfImage(file, decodeImage(file, bytes, tagsOf(bytes)));
}

QStringList pagesOf(const QString& file)
{
    const QByteArray bytes = readFile(file);
    return isTiff(bytes) ? tiffPages(file, bytes) : QStringList();
}

QImage asPhoto(QImage image)
{
    const bool alpha = image.hasAlphaChannel();
    image.convertTo(isDeep(image) ? (alpha ? QImage::Format_RGBA64 : QImage::Format_RGBX64)
                                  : (alpha ? QImage::Format_ARGB32 : QImage::Format_RGB32));
    convertToSrgb(image);
    return image;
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

void writeImage(const QString& path, const QImage& image, int quality)
{
    requireSuffix(path, photoSuffixes());
    const QString suffix = suffixOf(path);
    const bool jpeg = suffix.startsWith("jp");
    silenceLibtiff();
    writeFile(path, [&](QIODevice& file) {
        QImageWriter writer(&file, suffix.toLatin1());
        if (jpeg || suffix == "webp")
            writer.setQuality(quality);
        else if (suffix == "png")
            writer.setQuality(70); // a light compression: three times as quick, and a tenth larger
        else if (suffix.startsWith("tif"))
            writer.setCompression(1); // LZW
        if (!writer.write(jpeg || suffix == "bmp" ? onGround(image, Qt::white) : image))
            fail(path,
                 "it cannot be written: " +
                     (file.errorString() == "Unknown error" ? writer.errorString() : file.errorString()));
    });
}

} // namespace otlab::io
