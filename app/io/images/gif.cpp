#include "io/images/gif.h"

#include "io/files.h"

#include <QIODevice>
#include <array>
#include <climits>
#include <cmath>
#include <gif_lib.h>
#include <span>

namespace otlab::io {

namespace {

constexpr int colorCount = 256;
constexpr int bucketCount = 1 << 18;

int bucketOf(QRgb color)
{
    return qRed(color) >> 2 << 12 | qGreen(color) >> 2 << 6 | qBlue(color) >> 2;
}

int squaredDistance(QRgb x, QRgb y)
{
    const auto squared = [](int step) { return step * step; };
    return 2 * squared(qRed(x) - qRed(y)) + 4 * squared(qGreen(x) - qGreen(y)) + squared(qBlue(x) - qBlue(y));
}

std::span<const QRgb> pixelsOf(const QImage& image)
{
    return {reinterpret_cast<const QRgb*>(image.constBits()),
            std::size_t(image.sizeInBytes()) / sizeof(QRgb)};
}

/// One palette for all frames, so that nothing flickers. Each next color is the one that is missed most.
struct Palette {
    explicit Palette(const QList<QImage>& frames) : nearest(bucketCount)
    {
        struct Shade {
            QRgb color = 0;
            double weight = 0;
            int miss = INT_MAX;
        };
        std::vector<Shade> shades(bucketCount);
        for (const QImage& frame : frames) {
            for (const QRgb color : pixelsOf(frame)) {
                Shade& shade = shades[bucketOf(color)];
                shade.color = std::max(shade.color, color); // so that white stays white
                ++shade.weight;
            }
        }
        std::erase_if(shades, [](const Shade& shade) { return shade.weight == 0; });
        for (Shade& shade : shades)
            shade.weight = std::sqrt(shade.weight);
        for (int k = 0; k < colorCount; ++k) {
            const QRgb color = std::ranges::max(shades, {}, [](const Shade& shade) {
                                   return shade.weight * shade.miss;
                               }).color;
            colors[k] = {GifByteType(qRed(color)), GifByteType(qGreen(color)), GifByteType(qBlue(color))};
            for (Shade& shade : shades) {
                if (const int miss = squaredDistance(shade.color, color); miss < shade.miss) {
                    shade.miss = miss;
                    nearest[bucketOf(shade.color)] = GifByteType(k);
                }
            }
        }
    }

    std::array<GifColorType, colorCount> colors{};
    std::vector<GifByteType> nearest;
};

bool putLoop(GifFileType* gif)
{
    constexpr std::string_view application = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> endlessly{1, 0, 0};
    return EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) == GIF_OK &&
           EGifPutExtensionBlock(gif, application.size(), application.data()) == GIF_OK &&
           EGifPutExtensionBlock(gif, endlessly.size(), endlessly.data()) == GIF_OK &&
           EGifPutExtensionTrailer(gif) == GIF_OK;
}

bool putFrame(GifFileType* gif, const QImage& frame, const Palette& palette, int hundredths)
{
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    std::vector<GifPixelType> indices;
    for (const QRgb color : pixelsOf(frame))
        indices.push_back(palette.nearest[bucketOf(color)]);
    return EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()) == GIF_OK &&
           EGifPutImageDesc(gif, 0, 0, frame.width(), frame.height(), false, nullptr) == GIF_OK &&
           EGifPutLine(gif, indices.data(), int(indices.size())) == GIF_OK;
}

} // namespace

void writeGif(const QString& path, const QList<QImage>& frames, const std::stop_token& stop)
{
    Palette palette(frames);
    writeFile(path, [&](QIODevice& file) {
        const auto put = [](GifFileType* gif, const GifByteType* bytes, int count) {
            return int(
                static_cast<QIODevice*>(gif->UserData)->write(reinterpret_cast<const char*>(bytes), count));
        };
        const auto close = [](GifFileType* gif) { EGifCloseFile(gif, nullptr); };
        const std::unique_ptr<GifFileType, decltype(close)> gif(EGifOpen(&file, put, nullptr), close);
        if (!gif)
            throw std::bad_alloc();
        EGifSetGifVersion(gif.get(), true);
        const ColorMapObject map{colorCount, 8, false, palette.colors.data()};
        bool written = EGifPutScreenDesc(gif.get(), frames.front().width(), frames.front().height(), 8, 0,
                                         &map) == GIF_OK &&
                       putLoop(gif.get());
        for (qsizetype k = 0; k < frames.size() && written; ++k) {
            obey(stop);
            written = putFrame(gif.get(), frames[k], palette, k == 0 || k + 1 == frames.size() ? 80 : 7);
        }
        if (!written)
            fail(path, QString("it cannot be written: ") + GifErrorString(gif->Error));
    });
}

} // namespace otlab::io
