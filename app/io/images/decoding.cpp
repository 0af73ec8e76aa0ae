#include "io/images/decoding.h"

#include "io/files.h"
#include "io/images/fields.h"
#include "io/images/formats.h"
#include "io/images/profiles.h"

#include <QBuffer>
#include <QImageReader>

namespace otlab::io {

namespace {

/// QBuffer prints a warning when a truncated file sends a decoder past its end.
class QuietBuffer final : public QBuffer {
public:
    using QBuffer::QBuffer;

    bool seek(qint64 position) override { return position <= size() && QBuffer::seek(position); }
};

[[noreturn]] void explainFailure(const QString& name, const QByteArray& bytes, const QString& otherwise)
{
    refuseForeignImage(name, bytes);
    refuseRareVariant(name, bytes);
    fail(name, bytes.isEmpty() ? "it is empty" : otherwise);
}

/// Qt takes a WebP of a few dozen bytes, as one of a single color is, for a truncated one.
void padTinyWebp(QByteArray& bytes)
{
    constexpr qsizetype leastBytes = 64;
    const Fields file{bytes, std::endian::little};
    if (bytes.size() < leastBytes && file.has(8, "WEBP") && file.number(4, 4) + 8 <= bytes.size())
        bytes = bytes.leftJustified(leastBytes, '\0');
}

} // namespace

QImage decodeImage(const QString& name, QByteArray bytes, const ImageTags& tags)
{
    padTinyWebp(bytes);
    QuietBuffer buffer(&bytes);
    // Naming the likely format spares loading every plugin; the content still has the last word.
    QImageReader reader(&buffer, bytes.startsWith("\xff\xd8")  ? "jpeg"
                                 : bytes.startsWith("\x89PNG") ? "png"
                                                               : "");
    reader.setAutoTransform(false);
    QImageReader::setAllocationLimit(0); // Qt's own stops at 33 megapixels; ours follows
    const QSize size = reader.size();
    if (!size.isValid())
        explainFailure(name, bytes, "it is damaged, or not a PNG, JPEG, TIFF, WebP, BMP, HEIC or AVIF image");
    requireFewPixels(name, size.width(), size.height());

    const Turns turns = tags.turns ? tags.turns : reader.transformation();
    QImage image = isWholeImage(bytes) ? reader.read() : QImage();
    if (image.isNull())
        explainFailure(name, bytes, "the image is truncated or damaged");
    if (tags.space)
        image.setColorSpace(*tags.space);
    QImage inked =
        reader.format() == "jpeg" ? decodeCmykJpeg(bytes, image.colorSpace().iccProfile()) : QImage();
    return upright(std::move(inked.isNull() ? image : inked), turns);
}

} // namespace otlab::io
