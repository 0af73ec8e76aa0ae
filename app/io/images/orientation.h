#pragma once

#include "io/tables/data_table.h"

#include <QImage>
#include <QImageIOHandler>

namespace otlab::io {

using Turns = QImageIOHandler::Transformations;

/// Of an orientation as TIFF and EXIF number them; none for any other number.
Turns turnsOf(int orientation);
/// None if the block is damaged, or silent on it.
Turns turnsInExif(QByteArrayView exif);

/// Qt's own turning drops the profile.
QImage upright(QImage image, Turns turns);
DataTable upright(DataTable table, Turns turns);

} // namespace otlab::io
