#pragma once

#include "io/images/metadata.h"

#include <QImage>
#include <QStringList>

namespace otlab::io {

/// What a format can hold.
struct MetadataRoom {
    qsizetype bytes = qsizetype{1} << 30; ///< for each of EXIF, IPTC and XMP
    bool iptc = true;                     ///< otherwise it moves into the XMP
    bool thumbnail = true;
    bool ownResolution = true; ///< beside that of the EXIF
    bool yCbCr = false;        ///< then the EXIF must say where the chroma sits
};

struct Retagged {
    MetadataBlocks blocks;
    QSize dotsPerMeter; ///< the image's own, or else what its EXIF says
};

/// A photo's metadata, made true of the upright `image` and made to fit. `notes` gains what was left out.
Retagged retagged(const QByteArray& metadata, const QImage& image, const MetadataRoom& room,
                  QStringList& notes);

} // namespace otlab::io
