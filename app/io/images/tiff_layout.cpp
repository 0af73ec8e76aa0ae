#include "io/images/tiff_layout.h"

#include "io/images/formats.h"

#include <QHash>
#include <cmath>

namespace otlab::io {

namespace {

/// A row is worked on as doubles.
constexpr std::uint32_t mostWidth = 4'000'000;

void requireDecoder(const TiffFile& file)
{
    static const QHash<int, QString> unknownToLibtiff{
        {33003, "JPEG 2000"}, {33004, "JPEG 2000"}, {33005, "JPEG 2000"}, {34712, "JPEG 2000"},
        {34933, "PNG"},       {34934, "JPEG XR"},   {50002, "JPEG XL"},   {52546, "JPEG XL"}};
    const auto scheme = file.field<std::uint16_t>(TIFFTAG_COMPRESSION);
    if (TIFFIsCODECConfigured(scheme))
        return;
    const TIFFCodec* codec = TIFFFindCODEC(scheme);
    const QString name = codec ? codec->name : unknownToLibtiff.value(scheme);
    file.failAsUnsupported(name.isEmpty() ? QString("compression %1").arg(scheme) : name + " compression");
}

void requireSampleType(const TiffFile& file, int format, int bits)
{
    if (format == SAMPLEFORMAT_COMPLEXINT || format == SAMPLEFORMAT_COMPLEXIEEEFP)
        file.failAsUnsupported("complex samples");
    if (format == SAMPLEFORMAT_IEEEFP && bits != 16 && bits != 32 && bits != 64)
        file.failAsUnsupported(QString("%1-bit floating-point samples").arg(bits));
    if (bits < 1 || bits > 64 || (format == SAMPLEFORMAT_INT && bits == 1))
        file.failAsUnsupported(QString("%1-bit samples").arg(bits));
}

int colorsOf(const TiffFile& file, int photometric)
{
    switch (photometric) {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MASK:
    case PHOTOMETRIC_PALETTE:
        return 1;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
        return 3;
    case PHOTOMETRIC_SEPARATED:
        if (file.field<std::uint16_t>(TIFFTAG_INKSET, INKSET_CMYK) != INKSET_CMYK)
            file.failAsUnsupported("inks other than CMYK");
        return 4;
    case PHOTOMETRIC_CFA:
        file.failAsUnsupported("a camera's raw mosaic");
    default:
        file.failAsUnsupported(QString("photometric interpretation %1").arg(photometric));
    }
}

void findAlpha(const TiffFile& file, TiffLayout& layout)
{
    std::uint16_t count = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetField(file.handle(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    for (int extra = 0; extra < count && !layout.alpha; ++extra) {
        const int sample = layout.samples - count + extra;
        if (kinds[extra] != EXTRASAMPLE_UNSPECIFIED && sample >= layout.colors) {
            layout.alpha = sample;
            layout.premultiplied = kinds[extra] == EXTRASAMPLE_ASSOCALPHA;
        }
    }
    // OpenCV writes RGBA without saying what the fourth sample is.
    if (layout.photometric == PHOTOMETRIC_RGB && layout.samples == 4 &&
        file.warnedOf("ExtraSamples doesn't match"))
        layout.alpha = 3;
}

} // namespace

TiffLayout::TiffLayout(const TiffFile& file)
    : bits(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
      format(file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT)),
      samples(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL))
{
    const auto width = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const auto height = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    if (width == 0 || height == 0 || file.warnedOf("\"ICC Profile\"") ||
        file.warnedOf("reading of \"ColorMap\""))
        file.failAsDamaged();
    requireFewPixels(file.name(), width, height);
    if (width > mostWidth)
        file.failAsUnsupported(QString("rows of over %1 pixels").arg(mostWidth));
    size = QSize(static_cast<int>(width), static_cast<int>(height));
    requireDecoder(file);
    requireSampleType(file, format, bits);
    if (file.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH) > 1)
        file.failAsUnsupported("a volume in one page");

    photometric = file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC,
                                            samples < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    if (photometric == PHOTOMETRIC_YCBCR && samples == 1)
        photometric = PHOTOMETRIC_MINISBLACK;
    if (photometric == PHOTOMETRIC_YCBCR &&
        file.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG &&
        file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG)
        photometric = PHOTOMETRIC_RGB; // the JPEG decoder converts
    if (photometric == PHOTOMETRIC_YCBCR || photometric == PHOTOMETRIC_LOGL ||
        photometric == PHOTOMETRIC_LOGLUV) {
        libtiffMakesRgb = true;
        photometric = PHOTOMETRIC_RGB;
        format = SAMPLEFORMAT_UINT;
        bits = 8;
        samples = 3;
    }
    colors = colorsOf(file, photometric);
    if (samples < colors)
        file.failAsUnsupported(QString("only %1 of its %2 color channels").arg(samples).arg(colors));
    findAlpha(file, *this);
}

double TiffLayout::fullScale() const
{
    return isFloat() ? 1 : std::ldexp(1.0, format == SAMPLEFORMAT_INT ? bits - 1 : bits) - 1;
}

} // namespace otlab::io
