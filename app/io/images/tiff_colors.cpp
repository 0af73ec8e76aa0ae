#include "io/images/tiff_colors.h"

#include "io/images/tiff_samples.h"

namespace otlab::io {

namespace {

bool isLab(const TiffLayout& layout)
{
    return layout.photometric == PHOTOMETRIC_CIELAB || layout.photometric == PHOTOMETRIC_ICCLAB;
}

} // namespace

TiffColors::TiffColors(const TiffFile& file, const TiffLayout& layout)
    : layout_(layout), full_(layout.fullScale()), black_(full_), white_(full_), row_(layout.size.width())
{
    if (isLab(layout))
        conversion_ = SrgbConversion::fromLab();
    else if (layout.photometric == PHOTOMETRIC_SEPARATED)
        conversion_ = SrgbConversion::fromInks(file.profile());
    if (layout.bits < 8 || !keepsProfile() || layout.photometric == PHOTOMETRIC_PALETTE)
        white_ = layout.bits > 8 ? 65535 : 255;
    if (layout.photometric == PHOTOMETRIC_PALETTE)
        readPalette(file);
    if (layout.photometric == PHOTOMETRIC_MINISWHITE && layout.isFloat()) {
        forEachSampleRow(file, layout, [&](std::span<const double> samples) {
            for (const double sample : samples)
                black_ = std::max(black_, sample);
            return true;
        });
    }
}

bool TiffColors::keepsProfile() const
{
    return !isLab(layout_) && layout_.photometric != PHOTOMETRIC_SEPARATED;
}

void TiffColors::readPalette(const TiffFile& file)
{
    if (layout_.bits > 16 || layout_.format != SAMPLEFORMAT_UINT)
        file.failAsUnsupported("a palette whose indices are not unsigned, of up to 16 bits");
    const std::uint16_t* red = nullptr;
    const std::uint16_t* green = nullptr;
    const std::uint16_t* blue = nullptr;
    if (!TIFFGetField(file.handle(), TIFFTAG_COLORMAP, &red, &green, &blue))
        file.failAsDamaged();
    const int entries = 1 << layout_.bits;
    // Some programs write 8-bit colors where 16 belong.
    bool shallow = true;
    for (int k = 0; k < entries; ++k)
        shallow = shallow && std::max({red[k], green[k], blue[k]}) < 256;
    const int shift = shallow || layout_.bits > 8 ? 0 : 8;
    for (int k = 0; k < entries; ++k)
        palette_.push_back({double(red[k] >> shift), double(green[k] >> shift), double(blue[k] >> shift), 1});
}

TiffPixel TiffColors::pixelAt(const double* samples) const
{
    const double opacity = layout_.alpha ? samples[layout_.colors] / full_ : 1;
    const double covered = layout_.premultiplied && opacity > 0 ? opacity : 1;
    const double scale = white_ / full_;
    switch (layout_.photometric) {
    case PHOTOMETRIC_RGB: {
        const double gain = scale / covered;
        return {samples[0] * gain, samples[1] * gain, samples[2] * gain, opacity};
    }
    case PHOTOMETRIC_PALETTE: {
        const TiffPixel& entry = palette_[static_cast<std::size_t>(samples[0])];
        return {entry.red, entry.green, entry.blue, opacity};
    }
    case PHOTOMETRIC_SEPARATED: {
        const auto left = [&](int ink) { return std::max(0.0, 1 - samples[ink] / covered / full_); };
        const double paper = white_ * left(3);
        return {paper * left(0), paper * left(1), paper * left(2), opacity};
    }
    default: {
        const double stored = samples[0] / covered;
        const double gray =
            scale * (layout_.photometric == PHOTOMETRIC_MINISWHITE ? black_ - stored : stored);
        return {gray, gray, gray, opacity};
    }
    }
}

std::array<double, 4> TiffColors::labShares(const double* samples) const
{
    if (layout_.isFloat())
        return {samples[0] / 100, (samples[1] + 128) / 255, (samples[2] + 128) / 255};
    const double unit = std::ldexp(1.0, layout_.bits - 8);
    const bool offset = layout_.photometric == PHOTOMETRIC_ICCLAB;
    const auto chroma = [&](double sample) {
        const double value = sample / unit;
        return (offset ? value : value < 128 ? value + 128 : value - 128) / 255;
    };
    return {samples[0] / (offset ? 255 * unit : full_), chroma(samples[1]), chroma(samples[2])};
}

void TiffColors::convertByProfile(std::span<const double> samples)
{
    std::vector<quint16> levels(4 * row_.size());
    for (std::size_t x = 0; x < row_.size(); ++x) {
        const double* pixel = &samples[x * layout_.channels()];
        const double full = full_ * (layout_.premultiplied ? row_[x].opacity : 1);
        const std::array shares =
            isLab(layout_) ? labShares(pixel)
                           : std::array{pixel[0] / full, pixel[1] / full, pixel[2] / full, pixel[3] / full};
        for (std::size_t k = 0; k < 4; ++k)
            levels[4 * x + k] = levelOf(shares[k], 65535);
    }
    conversion_.apply(levels);
    for (std::size_t x = 0; x < row_.size(); ++x) {
        const auto color = [&](int k) { return std::round(levels[4 * x + k] * white_ / 65535); };
        row_[x] = {color(0), color(1), color(2), row_[x].opacity};
    }
}

std::span<const TiffPixel> TiffColors::pixelsOf(std::span<const double> samples)
{
    for (std::size_t x = 0; x < row_.size(); ++x)
        row_[x] = pixelAt(&samples[x * layout_.channels()]);
    if (conversion_)
        convertByProfile(samples);
    return row_;
}

} // namespace otlab::io
