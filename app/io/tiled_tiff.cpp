#include "io/tiled_tiff.h"

#include <QColorSpace>
#include <QFile>
#include <memory>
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

bool isTiledDeepRgb(TIFF* file)
{
    return TIFFIsTiled(file) && field<std::uint16_t>(file, TIFFTAG_BITSPERSAMPLE) == 16 &&
           field<std::uint16_t>(file, TIFFTAG_SAMPLESPERPIXEL) == 3 &&
           field<std::uint16_t>(file, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_RGB &&
           field<std::uint16_t>(file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG &&
           field<std::uint16_t>(file, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_UINT;
}

} // namespace

QImage readTiledTiff(const QString& path, QSize size)
{
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> owner(
        TIFFOpen(QFile::encodeName(path).constData(), "r"), TIFFClose);
    TIFF* file = owner.get();
    constexpr tmsize_t mostTileBytes = 1 << 28;
    if (!file || !isTiledDeepRgb(file) || TIFFTileSize(file) <= 0 || TIFFTileSize(file) > mostTileBytes)
        return {};
    const auto width = static_cast<int>(field<std::uint32_t>(file, TIFFTAG_TILEWIDTH));
    const auto height = static_cast<int>(field<std::uint32_t>(file, TIFFTAG_TILELENGTH));
    std::vector<std::uint16_t> tile(TIFFTileSize(file) / 2);
    QImage image(size, QImage::Format_RGBX64);
    for (int top = 0; top < image.height(); top += height) {
        for (int left = 0; left < image.width(); left += width) {
            if (TIFFReadTile(file, tile.data(), left, top, 0, 0) < 0)
                return {};
            for (int y = top; y < std::min(top + height, image.height()); ++y) {
                const std::uint16_t* rgb = &tile[std::size_t{3} * width * (y - top)];
                for (int x = left; x < std::min(left + width, image.width()); ++x, rgb += 3)
                    reinterpret_cast<QRgba64*>(image.scanLine(y))[x] = qRgba64(rgb[0], rgb[1], rgb[2], 65535);
            }
        }
    }
    std::uint32_t length = 0;
    const char* profile = nullptr;
    if (TIFFGetField(file, TIFFTAG_ICCPROFILE, &length, &profile))
        image.setColorSpace(QColorSpace::fromIccProfile({profile, length}));
    return image;
}

} // namespace otlab::io
