#pragma once

#include <QImage>

namespace otlab::io {

/// Converts a photo of four channels to sRGB, by its ICC profile. One without a usable profile is
/// taken to be sRGB already, as browsers take it.
void convertToSrgb(QImage& photo);

/// What these inks look like by their profile; null if that is not a CMYK profile. The image's four
/// channels, of 8 or 16 bits, hold cyan, magenta, yellow and black.
QImage printedInSrgb(QImage inks, const QByteArray& profile);

/// A CMYK JPEG in sRGB, by its profile; null if that is not a CMYK profile. It is not yet upright.
QImage decodeCmykJpeg(const QByteArray& bytes, const QByteArray& profile);

} // namespace otlab::io
