#pragma once

#include "color/transfer.h"

#include <QString>

namespace otlab::io {

struct Cube {
    color::Table table;      ///< on 0 to 1, though its nodes may lie outside
    bool namesSpace = false; ///< otherwise the table's space is sRGB, as a guess
};

/// Ours or another program's. A 1-D table, a shaper or another domain is resampled to a plain 3-D table.
/// Throws InputError, which names the line.
Cube readCube(const QString& path);
Cube parseCube(const QString& name, QByteArrayView bytes);

/// The table as a .cube file, for video editors and ffmpeg's lut3d. Comments say which space it is for.
void writeCube(const QString& path, const color::Table& table);
QByteArray cubeText(const color::Table& table);

} // namespace otlab::io
