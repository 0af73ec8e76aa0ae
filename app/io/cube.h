#pragma once

#include "color/transfer.h"

#include <QString>

namespace otlab::io {

/// The table as a .cube file, for video editors and ffmpeg's lut3d.
void writeCube(const QString& path, const color::Table& table);

} // namespace otlab::io
