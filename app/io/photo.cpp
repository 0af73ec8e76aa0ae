#include "io/photo.h"

#include "io/files.h"
#include "io/profiles.h"
#include "io/tiff.h"

#include <QBuffer>
#include <QColorSpace>
#include <QImageReader>
#include <QImageWriter>
#include <QPainter>
#include <QtEndian>

namespace otlab::io {

namespace {

/// QBuffer prints a warning when a truncated file sends a decoder past its end.
class QuietBuffer final : public QBuffer {
public:
    using QBuffer::QBuffer;

    bool seek(qint64 position) override { return position <= size() && QBuffer::seek(position); }
};

/// Decoders pad a JPEG that was cut short with gray, and call it a success.
bool jpegIsWhole(const QByteArray& bytes)
{
    for (qsizetype at = 2; (at = bytes.indexOf('\xff', at)) >= 0 && at + 1 < bytes.size();) {
        const auto marker = static_cast<unsigned char>(bytes[at + 1]);
        if (marker == 0xd9)
            return true;
        // Segments are skipped whole, since a thumbnail in one has an end marker of its own.
        const bool segment = marker >= 0xc0 && marker != 0xff && (marker < 0xd0 || marker > 0xd8);
        at += segment && at + 3 < bytes.size() ? 2 + qFromBigEndian<quint16>(bytes.constData() + at + 2) : 1;
    }
    return false;
}

bool isWhole(const QByteArray& format, const QByteArray& bytes)
{
    if (format == "jpeg")
        return jpegIsWhole(bytes);
    if (format == "bmp")
        return bytes.size() >= 6 && qFromLittleEndian<quint32>(bytes.constData() + 2) <= bytes.size();
    return true;
}

/// Qt's own turning drops the profile.
QImage upright(QImage image, QImageIOHandler::Transformations turns)
{
    const QColorSpace space = image.colorSpace();
    image.mirror(turns.testFlag(QImageIOHandler::TransformationMirror),
                 turns.testFlag(QImageIOHandler::TransformationFlip));
    if (turns.testFlag(QImageIOHandler::TransformationRotate90))
        image = image.transformed(QTransform().rotate(90));
    image.setColorSpace(space);
    return image;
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

QImage readImage(const QString& path)
{
    QByteArray bytes = readFile(path);
    QuietBuffer buffer(&bytes);
    silenceLibtiff();
    // Naming the likely format spares loading every plugin; the content still has the last word.
    QImageReader reader(&buffer, bytes.startsWith("\xff\xd8")  ? "jpeg"
                                 : bytes.startsWith("\x89PNG") ? "png"
                                                               : "");
    reader.setAutoTransform(false);
    QImageReader::setAllocationLimit(0); // Qt's own stops at 33 megapixels; ours follows
    const QSize size = reader.size();
    if (!size.isValid())
        fail(path,
             bytes.isEmpty() ? "it is empty" : "it is damaged, or not a PNG, JPEG, TIFF, WebP or BMP image");
    if (Index{size.width()} * size.height() > mostPixels)
        fail(path, QString("it is %1 × %2 pixels, and the limit is %3 megapixels")
                       .arg(size.width())
                       .arg(size.height())
                       .arg(mostPixels / 1'000'000));

    const QImageIOHandler::Transformations turns = reader.transformation();
    if (QImage tiff = reader.format() == "tiff" ? readUnusualTiff(path, size) : QImage(); !tiff.isNull())
        return upright(std::move(tiff), turns);
    QImage image = isWhole(reader.format(), bytes) ? reader.read() : QImage();
    if (image.isNull())
        fail(path, "the image is truncated or damaged");
    // Many programs mark an sRGB PNG by a gamma of 2.2 alone, and mean no more by it.
    if (reader.format() == "png" && std::abs(image.colorSpace().gamma() - 2.2) < 0.01 &&
        !bytes.left(bytes.indexOf("IDAT")).contains("iCCP"))
        image.setColorSpace(QColorSpace::SRgb);
    const bool unknownProfile = reader.format() == "jpeg" && !image.colorSpace().isValid();
    QImage inked = unknownProfile ? decodeCmykJpeg(bytes, image.colorSpace().iccProfile()) : QImage();
    return upright(std::move(inked.isNull() ? image : inked), turns);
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
