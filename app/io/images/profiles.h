#pragma once

#include <QImage>
#include <memory>
#include <span>

namespace otlab::io {

using Profile = std::unique_ptr<void, int (*)(void*)>;

/// For Little CMS. It is null unless the profile is whole and of this space, such as "RGB " or "CMYK".
Profile openProfile(const QByteArray& icc, QByteArrayView space);

/// For a photo of four channels whose profile is not an RGB matrix and curves. It becomes sRGB, or ProPhoto
/// in 16 bits if it is RGB and has colors that sRGB would clip.
void convertToMatrixSpace(QImage& photo);

/// Converts a photo of four channels to sRGB, by its ICC profile. One without a usable profile is
/// taken to be sRGB already, as browsers take it.
void convertToSrgb(QImage& photo);

/// Converts a photo of four channels to sRGB if `icc` is a gray profile, and otherwise does nothing.
void applyGrayProfile(QImage& photo, const QByteArray& icc);

/// From a space other than RGB. It is false if there is no such conversion.
class SrgbConversion {
public:
    static SrgbConversion fromInks(const QByteArray& profile);
    /// L from 0 to 100, and a and b from -128 to 127, each spread over all 16 bits.
    static SrgbConversion fromLab();

    explicit operator bool() const { return transform_ != nullptr; }
    /// In place, with four channels to a pixel, of which the first three become red, green and blue.
    void apply(std::span<quint16> pixels) const;

private:
    std::shared_ptr<void> transform_;
};

/// A CMYK JPEG in sRGB, by its profile; null if that is not a CMYK profile. It is not yet upright.
QImage decodeCmykJpeg(const QByteArray& bytes, const QByteArray& profile);

} // namespace otlab::io
