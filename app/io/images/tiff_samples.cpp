#include "io/images/tiff_samples.h"

#include <QFloat16>
#include <QtEndian>
#include <array>
#include <bit>
#include <cmath>

namespace otlab::io {

namespace {

constexpr Index mostBandBytes = Index{1} << 29;
constexpr Index mostWholeStripBytes = Index{1} << 26;

void requireSmallBand(const TiffFile& file, double bytes)
{
    if (bytes > mostBandBytes)
        file.failAsUnsupported(QString("over %1 MB in one strip or row of tiles").arg(mostBandBytes >> 20));
}

/// Where one channel's samples lie in a decoded row, and where they go.
struct Run {
    const uchar* row;
    Index first;
    Index step;
    Index count;
    double* target;
    Index targetStep;
};

template <class Sample>
void copyWhole(const Run& run)
{
    for (Index k = 0; k < run.count; ++k)
        run.target[k * run.targetStep] = static_cast<double>(
            qFromUnaligned<Sample>(run.row + (run.first + k * run.step) * sizeof(Sample)));
}

/// libtiff puts 24-bit samples in the machine's byte order. Other odd sizes have their high bit first.
void copyPacked(const Run& run, int bits, bool isSigned)
{
    for (Index k = 0; k < run.count; ++k) {
        const Index start = (run.first + k * run.step) * bits;
        std::uint64_t value = 0;
        for (Index bit = start; bit < start + bits; ++bit)
            value = value << 1 | ((run.row[bit / 8] >> (7 - bit % 8)) & 1);
        if (bits == 24 && std::endian::native == std::endian::little)
            value = qbswap(static_cast<quint32>(value)) >> 8;
        const bool negative = isSigned && (value >> (bits - 1)) != 0;
        run.target[k * run.targetStep] = static_cast<double>(value) - (negative ? std::ldexp(1.0, bits) : 0);
    }
}

void copySamples(const Run& run, const TiffLayout& layout)
{
    const bool isSigned = layout.format == SAMPLEFORMAT_INT;
    if (layout.isFloat())
        (layout.bits == 16   ? copyWhole<qfloat16>
         : layout.bits == 32 ? copyWhole<float>
                             : copyWhole<double>)(run);
    else if (layout.bits == 8)
        (isSigned ? copyWhole<qint8> : copyWhole<quint8>)(run);
    else if (layout.bits == 16)
        (isSigned ? copyWhole<qint16> : copyWhole<quint16>)(run);
    else if (layout.bits == 32)
        (isSigned ? copyWhole<qint32> : copyWhole<quint32>)(run);
    else if (layout.bits == 64)
        (isSigned ? copyWhole<qint64> : copyWhole<quint64>)(run);
    else
        copyPacked(run, layout.bits, isSigned);
}

/// One plane, which has all samples unless they are stored apart. It is decoded a band at a time:
/// a row of tiles, a strip, or one row of a large strip.
class Plane {
public:
    Plane(const TiffFile& page, const TiffLayout& layout, int number, int planesHeld)
        : file_(page.reopened()), layout_(layout), number_(number), tiled_(TIFFIsTiled(file_->handle()) != 0)
    {
        TIFF* tiff = file_->handle();
        if (file_->field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG)
            TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        blockWidth_ = file_->field<std::uint32_t>(tiled_ ? TIFFTAG_TILEWIDTH : TIFFTAG_IMAGEWIDTH);
        bandRows_ =
            std::min<Index>(file_->field<std::uint32_t>(tiled_ ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP),
                            layout.size.height());
        rowBytes_ = tiled_ ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);
        step_ =
            file_->field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? 1 : layout.samples;
        if (blockWidth_ == 0 || bandRows_ == 0 || rowBytes_ < (blockWidth_ * step_ * layout.bits + 7) / 8)
            file_->failAsDamaged();
        byRows_ = !tiled_ && rowBytes_ > mostWholeStripBytes / bandRows_;
        bandRows_ = byRows_ ? 1 : bandRows_;
        // Some decoders fill only whole tiles.
        blockRows_ = tiled_ ? file_->field<std::uint32_t>(TIFFTAG_TILELENGTH) : bandRows_;
        blocks_ = (layout.size.width() + blockWidth_ - 1) / blockWidth_;
        requireSmallBand(page, double(rowBytes_) * double(blockRows_) * double(blocks_) * planesHeld);
        band_.resize(rowBytes_ * blockRows_ * blocks_);
    }

    /// Rows must be asked for in order.
    void advanceTo(Index y)
    {
        rowInBand_ = y % bandRows_;
        for (Index block = 0; block < blocks_ && rowInBand_ == 0; ++block)
            if (!decode(block, y))
                file_->failAsDamaged();
    }

    void copy(int sample, double* target) const
    {
        for (Index block = 0; block < blocks_; ++block) {
            const Index left = block * blockWidth_;
            copySamples({&band_[(block * blockRows_ + rowInBand_) * rowBytes_], sample, step_,
                         std::min(blockWidth_, layout_.size.width() - left),
                         target + left * layout_.channels(), layout_.channels()},
                        layout_);
        }
    }

private:
    bool decode(Index block, Index y)
    {
        TIFF* tiff = file_->handle();
        const Index bytes = blockRows_ * rowBytes_;
        uchar* target = &band_[block * bytes];
        std::fill_n(target, bytes, 0);
        const std::uint32_t index = tiled_ ? TIFFComputeTile(tiff, block * blockWidth_, y, 0, number_)
                                           : TIFFComputeStrip(tiff, y, number_);
        // A sparse file leaves out its blocks of zeros; one that is cut short has lost their list.
        if (TIFFGetStrileOffset(tiff, index) == 0 && TIFFGetStrileByteCount(tiff, index) == 0)
            return !file_->warnedOf("Offsets");
        return (tiled_    ? TIFFReadEncodedTile(tiff, index, target, bytes)
                : byRows_ ? TIFFReadScanline(tiff, target, y, number_)
                          : TIFFReadEncodedStrip(tiff, index, target, bytes)) >= 0;
    }

    std::unique_ptr<TiffFile> file_;
    const TiffLayout& layout_;
    int number_;
    bool tiled_;
    bool byRows_ = false;
    Index step_ = 1;
    Index blockWidth_ = 0;
    Index blockRows_ = 0;
    Index blocks_ = 0;
    Index bandRows_ = 0;
    Index rowBytes_ = 0;
    Index rowInBand_ = 0;
    std::vector<uchar> band_;
};

void forEachConvertedRow(const TiffFile& page, QSize size, const RowVisitor& visit)
{
    const auto file = page.reopened();
    TIFFRGBAImage converter{};
    std::array<char, 1024> cause{};
    if (!TIFFRGBAImageBegin(&converter, file->handle(), 1, cause.data()))
        file->failAsUnsupported(QString("this kind of YCbCr or LogLuv (%1)").arg(cause.data()));
    const std::unique_ptr<TIFFRGBAImage, decltype(&TIFFRGBAImageEnd)> ending(&converter, TIFFRGBAImageEnd);
    converter.req_orientation = converter.orientation;
    const bool tiled = TIFFIsTiled(file->handle()) != 0;
    const Index width = size.width();
    const Index bandRows = std::clamp<Index>(
        file->field<std::uint32_t>(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP), 1, size.height());
    requireSmallBand(page, std::max<double>(4.0 * double(width * bandRows),
                                            tiled ? double(TIFFTileSize64(file->handle())) : 0));
    std::vector<std::uint32_t> band(width * bandRows);
    std::vector<double> row(3 * width);
    for (int y = 0; y < size.height(); ++y) {
        converter.row_offset = y;
        if (y % bandRows == 0 &&
            !TIFFRGBAImageGet(&converter, band.data(), width, std::min<Index>(bandRows, size.height() - y)))
            file->failAsDamaged();
        for (Index k = 0; k < 3 * width; ++k)
            row[k] = (band[y % bandRows * width + k / 3] >> (8 * (k % 3))) & 0xff;
        if (!visit(row))
            return;
    }
}

} // namespace

void forEachSampleRow(const TiffFile& file, const TiffLayout& layout, const RowVisitor& visit)
{
    if (layout.libtiffMakesRgb) {
        forEachConvertedRow(file, layout.size, visit);
        return;
    }
    const auto sampleOf = [&](int channel) {
        return channel < layout.colors ? channel : layout.alpha.value_or(0);
    };
    const bool apart = file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const int count = apart ? layout.channels() : 1;
    std::vector<Plane> planes;
    planes.reserve(count);
    for (int channel = 0; channel < count; ++channel)
        planes.emplace_back(file, layout, sampleOf(channel), count);

    std::vector<double> row(Index{layout.size.width()} * layout.channels());
    for (int y = 0; y < layout.size.height(); ++y) {
        for (Plane& plane : planes)
            plane.advanceTo(y);
        for (int channel = 0; channel < layout.channels(); ++channel)
            planes[apart ? channel : 0].copy(apart ? 0 : sampleOf(channel), &row[channel]);
        if (!visit(row))
            return;
    }
}

} // namespace otlab::io
