#include "io/images/encoding.h"

#include "io/images/containers.h"
#include "io/images/tiff.h"

#include <QBuffer>
#include <QColorSpace>
#include <QImageWriter>

namespace otlab::io {

namespace {

/// The image's pixels, not copied, without the texts that Qt took from the earlier file and would write
/// again: a PNG's stale XMP is among them.
QImage bare(const QImage& image, QSize dotsPerMeter, const QColorSpace& space = {})
{
    // Qt would copy read-only pixels as soon as the resolution is set.
    QImage view(const_cast<uchar*>(image.constBits()), image.width(), image.height(), image.bytesPerLine(),
                image.format());
    if (image.colorCount() > 0)
        view.setColorTable(image.colorTable());
    view.setDotsPerMeterX(dotsPerMeter.width());
    view.setDotsPerMeterY(dotsPerMeter.height());
    view.setColorSpace(space);
    return view;
}

QByteArray encodeWithQt(const QImage& image, const QByteArray& format, int quality = -1)
{
    QByteArray bytes;
    QBuffer buffer(&bytes);
    QImageWriter writer(&buffer, format);
    writer.setQuality(quality);
    if (format == "tiff")
        writer.setCompression(1); // LZW
    if (!writer.write(image))
        throw std::runtime_error(writer.errorString().toStdString());
    return bytes;
}

} // namespace

QByteArray encodeImage(const QString& suffix, const QImage& image, const Saving& saving, QStringList& notes)
{
    QByteArray file;
    if (suffix.startsWith("jp")) {
        const Retagged tags = retagged(saving.metadata, image, jpegRoom, notes);
        file = encodeJpeg(onGround(image, Qt::white), saving.quality);
        tagJpeg(file, profileOf(image), tags);
    } else if (suffix == "png") {
        constexpr int light = 70; // a light compression: three times as quick, and a tenth larger
        const Retagged tags = retagged(saving.metadata, image, {}, notes);
        file = encodeWithQt(bare(image, tags.dotsPerMeter), "png", light);
        tagPng(file, profileOf(image), tags.blocks);
    } else if (suffix == "webp") {
        const Retagged tags = retagged(saving.metadata, image, {.iptc = false}, notes);
        file = encodeWithQt(bare(image, tags.dotsPerMeter), "webp", saving.quality);
        tagWebp(file, image, tags.blocks);
    } else if (suffix.startsWith("tif")) {
        // Other programs would take a thumbnail for a second page.
        const Retagged tags =
            retagged(saving.metadata, image, {.thumbnail = false, .ownResolution = false}, notes);
        silenceLibtiff();
        file = encodeWithQt(bare(image, tags.dotsPerMeter, image.colorSpace()), "tiff");
        tagTiff(file, tags.blocks, notes);
    } else {
        if (!saving.metadata.isEmpty())
            notes << "left out the metadata, as BMP holds none";
        file = encodeWithQt(onGround(image.colorSpace().isValid() ? inSrgb(image) : image, Qt::white), "bmp");
    }
    return file;
}

} // namespace otlab::io
