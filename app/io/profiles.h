#pragma once

#include <QImage>

namespace otlab::io {

/// Converts a photo of four channels to sRGB, by its ICC profile. One without a usable profile is
/// taken to be sRGB already, as browsers take it.
void convertToSrgb(QImage& photo);

/// A CMYK JPEG in sRGB, by its profile; null if that is not a CMYK profile. It is not yet upright.
QImage decodeCmykJpeg(const QByteArray& bytes, const QByteArray& profile);

} // namespace otlab::io
