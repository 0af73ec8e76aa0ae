#pragma once

#include <QImage>

namespace otlab::io {

/// A 16-bit RGB TIFF that is stored in tiles, which Qt's reader refuses. Null for any other file.
/// It is not yet upright.
QImage readTiledTiff(const QString& path, QSize size);

} // namespace otlab::io
