#pragma once

#include "io/images/profiles.h"
#include "io/images/tiff_layout.h"

#include <array>
#include <span>

namespace otlab::io {

/// Colors are in the units of TiffColors::white(), and may lie beyond them. Opacity is a share.
struct TiffPixel {
    double red;
    double green;
    double blue;
    double opacity;
};

/// Gives a page's samples their meaning. Gray and RGB keep their values.
class TiffColors {
public:
    /// Throws InputError.
    TiffColors(const TiffFile& file, const TiffLayout& layout);

    [[nodiscard]] double white() const { return white_; }
    /// Whether the file's profile still describes the pixels.
    [[nodiscard]] bool keepsProfile() const;

    /// Valid until the next call.
    std::span<const TiffPixel> pixelsOf(std::span<const double> samples);

private:
    void readPalette(const TiffFile& file);
    [[nodiscard]] TiffPixel pixelAt(const double* samples) const;
    [[nodiscard]] std::array<double, 4> labShares(const double* samples) const;
    void convertByProfile(std::span<const double> samples);

    const TiffLayout& layout_;
    double full_;
    double black_; ///< the sample that is black, where 0 is white
    double white_;
    std::vector<TiffPixel> palette_;
    SrgbConversion conversion_;
    std::vector<TiffPixel> row_;
};

/// The nearest level from 0 to `top`; 0 for NaN.
inline int levelOf(double share, int top)
{
    return share > 0 ? qRound(std::min(share, 1.0) * top) : 0;
}

} // namespace otlab::io
