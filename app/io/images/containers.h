#pragma once

#include "io/images/retagging.h"

// Puts a profile and metadata into an encoded image. Exiv2 0.27 does that only for TIFF here: elsewhere it
// drops large tags unasked, and gives a PNG its EXIF in a text chunk that few programs read.
namespace otlab::io {

/// Without alpha, tags or a profile. From quality 90 on it has full chroma. Throws std::runtime_error.
QByteArray encodeJpeg(const QImage& image, int quality);

/// What a segment holds, less the longest of the labels.
inline constexpr MetadataRoom jpegRoom{.bytes = 65533 - 32, .yCbCr = true};

/// Empty if it has none that a file could carry.
QByteArray profileOf(const QImage& image);

void tagJpeg(QByteArray& file, const QByteArray& profile, const Retagged& tags);
void tagPng(QByteArray& file, const QByteArray& profile, const MetadataBlocks& blocks);
void tagWebp(QByteArray& file, const QImage& image, const MetadataBlocks& blocks);
/// `notes` gains what was left out.
void tagTiff(QByteArray& file, const MetadataBlocks& blocks, QStringList& notes);

} // namespace otlab::io
