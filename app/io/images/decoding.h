#pragma once

#include "io/images/tags.h"

namespace otlab::io {

/// Any format but TIFF and HEIF, through Qt: upright, and with the color space that the file gives. Throws
/// InputError.
QImage decodeImage(const QString& name, QByteArray bytes, const ImageTags& tags);

} // namespace otlab::io
