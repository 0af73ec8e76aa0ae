#pragma once

#include <QImage>

// HEIC and AVIF, which share a container.
namespace otlab::io {

bool isHeif(QByteArrayView bytes);

struct HeifImage {
    QImage image;              ///< the main one: upright, in 8 or 16 bits, with the file's color space
    QString unsupportedColors; ///< as in ImageTags
};

/// Throws InputError.
HeifImage decodeHeif(const QString& name, QByteArrayView bytes);

struct HeifMetadata {
    QByteArray exif; ///< from its TIFF header on
    QByteArray xmp;
};

/// Decodes no pixels. Throws InputError.
HeifMetadata heifMetadata(QByteArrayView bytes);

} // namespace otlab::io
