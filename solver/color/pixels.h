#pragma once

#include "color/rgb_space.h"
#include "otlab/problem.h"

namespace otlab::color {

/// A view of an RGB image with straight alpha, and perhaps a mask of the same size.
struct Pixels {
    enum class Format : std::uint8_t { Bgra8, Rgba16 };

    const void* data = nullptr;
    Index width = 0;
    Index height = 0;
    Index bytesPerLine = 0;
    Format format = Format::Bgra8;
    const std::uint8_t* mask = nullptr; ///< 255 where a pixel takes part in full
    Index maskBytesPerLine = 0;
};

} // namespace otlab::color
