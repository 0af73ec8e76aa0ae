#pragma once

#include <QImage>

namespace otlab::io {

/// libtiff prints its own complaints, on behalf of Qt too; a fault is reported once, by the reader.
void silenceLibtiff();

/// The TIFFs that Qt's reader gets wrong: 16-bit RGB in tiles, which it refuses, and CMYK with a
/// profile, which it ignores. Null for any other file. It is not yet upright.
QImage readUnusualTiff(const QString& path, QSize size);

} // namespace otlab::io
