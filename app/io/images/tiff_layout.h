#pragma once

#include "io/images/tiff_file.h"

#include <QSize>
#include <optional>

namespace otlab::io {

/// What the samples of a page are once they are decoded.
struct TiffLayout {
    /// Throws InputError for a page that is too large, or of a kind that is not supported.
    explicit TiffLayout(const TiffFile& file);

    [[nodiscard]] int channels() const { return colors + (alpha ? 1 : 0); }
    [[nodiscard]] bool isFloat() const { return format == SAMPLEFORMAT_IEEEFP; }
    /// The sample that stands for all of a color, an ink or opacity.
    [[nodiscard]] double fullScale() const;

    QSize size;
    int bits;
    int format;
    int photometric;
    int samples;              ///< of a pixel in the file
    int colors = 0;           ///< the first so many of them
    std::optional<int> alpha; ///< the sample that is the opacity
    bool premultiplied = false;
    bool libtiffMakesRgb = false; ///< from YCbCr or LogLuv
};

} // namespace otlab::io
