#pragma once

#include "io/images/brightness.h"
#include "io/images/tiff_layout.h"

namespace otlab::io {

/// From the first stored row, with each pixel's colors and then any alpha. It holds only a strip or
/// a row of tiles at a time. Throws InputError.
void forEachSampleRow(const TiffFile& file, const TiffLayout& layout, const RowVisitor& visit);

} // namespace otlab::io
