#pragma once

#include "color/pixels.h"

#include <QImage>
#include <QStringList>

namespace otlab::io {

/// The suffixes that photos can be read from and written to.
const QStringList& photoSuffixes();

/// Upright, and with the values and the profile that the file has. Throws InputError, also for a
/// file that is cut short or too large.
QImage readImage(const QString& path);

/// In sRGB, with four channels of 8 or 16 bits and straight alpha: what pixelsOf() takes.
QImage asPhoto(QImage image);
inline QImage readPhoto(const QString& path)
{
    return asPhoto(readImage(path));
}

/// One byte a pixel; transparent counts as black.
QImage asMask(const QImage& image);

/// The mask, if there is one, must have the photo's size.
color::Pixels pixelsOf(const QImage& photo, const QImage& mask = {});

inline constexpr int defaultQuality = 92;

/// By the path's suffix, with the image's profile. A format without alpha gets a white ground.
void writeImage(const QString& path, const QImage& image, int quality = defaultQuality);

} // namespace otlab::io
