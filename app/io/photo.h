#pragma once

#include "color/pixels.h"
#include "color/rgb_space.h"
#include "io/tables/data_table.h"

#include <QImage>
#include <QStringList>
#include <stop_token>

namespace otlab::io {

class Purpose;

/// The suffixes that photos can be written to.
const QStringList& photoSuffixes();
/// Those, and the ones that can only be read.
const QStringList& readablePhotoSuffixes();

/// Upright, and with the values and the profile that the file has. FILE:N picks a TIFF's page, and
/// `notes` gains what was left out. Throws InputError, also for a file that is cut short or too large.
QImage readImage(const QString& path, QStringList* notes = nullptr);

/// Brightness times opacity, whatever the profile. An empty `page` is the first. Throws InputError.
DataTable readImageTable(const QString& file, const QString& page, const std::stop_token& stop,
                         const Purpose& purpose);

/// "1", "2", ... for a TIFF of several pages, and otherwise none.
QStringList pagesOf(const QString& file);

/// With four channels of 8 or 16 bits and straight alpha: what pixelsOf() takes. An RGB photo keeps its
/// values and its profile, if that is a matrix and curves. Any other becomes sRGB, except that an RGB photo
/// which sRGB would clip becomes ProPhoto in 16 bits.
QImage asPhoto(QImage image);
inline QImage readPhoto(const QString& path)
{
    return asPhoto(readImage(path));
}

/// Exactly the default for any sRGB profile, and for none.
color::RgbSpace rgbSpaceOf(const QImage& photo);
/// With the colors outside sRGB clipped. A photo that is in sRGB already is not copied.
QImage inSrgb(QImage photo);

/// In 8 bits and opaque, if it has alpha.
QImage onGround(const QImage& image, Qt::GlobalColor ground);

/// One byte a pixel; transparent counts as black.
QImage asMask(const QImage& image);

/// The mask, if there is one, must have the photo's size.
color::Pixels pixelsOf(const QImage& photo, const QImage& mask = {});

inline constexpr int defaultQuality = 92;

struct Saving {
    int quality = defaultQuality; ///< of JPEG and WebP
    QByteArray metadata;          ///< from readMetadata()
};

/// By the path's suffix, with the image's profile; BMP has none, and gets sRGB. A format without alpha gets
/// a white ground. Returns a note for the user on each piece of metadata that had to be left out.
QStringList writeImage(const QString& path, const QImage& image, const Saving& saving = {});

} // namespace otlab::io
