#pragma once

#include "color/pixels.h"
#include "io/tables/data_table.h"

#include <QImage>
#include <QStringList>
#include <stop_token>

namespace otlab::io {

class Purpose;

/// The suffixes that photos can be read from and written to.
const QStringList& photoSuffixes();

/// Upright, and with the values and the profile that the file has. FILE:N picks a TIFF's page, and
/// `notes` gains what was left out. Throws InputError, also for a file that is cut short or too large.
QImage readImage(const QString& path, QStringList* notes = nullptr);

/// Brightness times opacity, whatever the profile. An empty `page` is the first. Throws InputError.
DataTable readImageTable(const QString& file, const QString& page, const std::stop_token& stop,
                         const Purpose& purpose);

/// "1", "2", ... for a TIFF of several pages, and otherwise none.
QStringList pagesOf(const QString& file);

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
