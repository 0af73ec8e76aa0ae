#include "io/tiff.h"

#include "io/profiles.h"

#include <QColorSpace>
#include <QFile>
#include <cstring>
#include <memory>
#include <mutex>
#include <tiffio.h>
#include <vector>

namespace otlab::io {

namespace {

template <class Value>
Value field(TIFF* file, std::uint32_t tag)
{
    Value value{};
    TIFFGetFieldDefaulted(file, tag, &value);
    return value;
}

bool holds(TIFF* file, int photometric, int samples, int bits)
{
    return field<std::uint16_t>(file, TIFFTAG_PHOTOMETRIC) == photometric &&
           field<std::uint16_t>(file, TIFFTAG_SAMPLESPERPIXEL) == samples &&
           field<std::uint16_t>(file, TIFFTAG_BITSPERSAMPLE) == bits &&
           field<std::uint16_t>(file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG &&
           field<std::uint16_t>(file, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_UINT;
}

QByteArray profileOf(TIFF* file)
{
    std::uint32_t length = 0;
    const char* bytes = nullptr;
    return TIFFGetField(file, TIFFTAG_ICCPROFILE, &length, &bytes) ? QByteArray(bytes, length) : QByteArray();
}

/// The samples as they are stored, in an image of four channels of their size. Null if it cannot.
QImage samplesOf(TIFF* file, QSize size, QImage::Format format)
{
    const bool tiled = TIFFIsTiled(file) != 0;
    const qint64 width = field<std::uint32_t>(file, tiled ? TIFFTAG_TILEWIDTH : TIFFTAG_IMAGEWIDTH);
    const qint64 height = tiled ? field<std::uint32_t>(file, TIFFTAG_TILELENGTH) : 1;
    const tmsize_t blockBytes = tiled ? TIFFTileSize(file) : TIFFScanlineSize(file);
    constexpr tmsize_t mostBlockBytes = 1 << 28;
    QImage image(size, format);
    if (blockBytes <= 0 || blockBytes > mostBlockBytes || image.isNull())
        return {};
    image.fill(Qt::black); // opaque, where the file has no fourth sample
    const qint64 stored = blockBytes / (width * height);
    const qint64 held = image.depth() / 8;
    std::vector<uchar> block(blockBytes);
    for (qint64 top = 0; top < size.height(); top += height) {
        for (qint64 left = 0; left < size.width(); left += width) {
            if ((tiled ? TIFFReadTile(file, block.data(), left, top, 0, 0)
                       : TIFFReadScanline(file, block.data(), top)) < 0)
                return {};
            for (qint64 y = 0; y < std::min(height, size.height() - top); ++y) {
                uchar* line = image.scanLine(static_cast<int>(top + y));
                for (qint64 x = 0; x < std::min(width, size.width() - left); ++x)
                    std::memcpy(line + (left + x) * held, &block[(y * width + x) * stored], stored);
            }
        }
    }
    return image;
}

} // namespace

void silenceLibtiff()
{
    static std::once_flag done;
    std::call_once(done, [] {
        TIFFSetErrorHandler(nullptr);
        TIFFSetWarningHandler(nullptr);
    });
}

QImage readUnusualTiff(const QString& path, QSize size)
{
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> owner(
        TIFFOpen(QFile::encodeName(path).constData(), "r"), TIFFClose);
    TIFF* file = owner.get();
    if (!file)
        return {};
    const QByteArray profile = profileOf(file);
    if (TIFFIsTiled(file) && holds(file, PHOTOMETRIC_RGB, 3, 16)) {
        QImage image = samplesOf(file, size, QImage::Format_RGBX64);
        if (!profile.isEmpty())
            image.setColorSpace(QColorSpace::fromIccProfile(profile));
        return image;
    }
    const bool deep = holds(file, PHOTOMETRIC_SEPARATED, 4, 16);
    if (profile.isEmpty() || !(deep || holds(file, PHOTOMETRIC_SEPARATED, 4, 8)))
        return {};
    return printedInSrgb(samplesOf(file, size, deep ? QImage::Format_RGBA64 : QImage::Format_RGBA8888),
                         profile);
}

} // namespace otlab::io
