#pragma once

#include "io/purpose.h"

#include <QImage>
#include <stop_token>

// In these, `page` is the text after the file's name and a colon, and is empty for the first page.
// They throw InputError.
namespace otlab::io {

bool isTiff(const QByteArray& bytes);

/// "1", "2", ..., or none if there is only one. Thumbnails are not pages.
QStringList tiffPages(const QString& name, const QByteArray& bytes);

/// Where in the file the page's tags begin.
std::uint64_t tiffDirectory(const QString& name, const QByteArray& bytes, const QString& page);

/// Upright, in 8 or 16 bits, with the file's profile; inks and Lab become sRGB.
QImage tiffImage(const QString& name, const QByteArray& bytes, const QString& page, QStringList& notes);

/// Brightness times opacity, upright, with values as large, as small or as negative as the file has them.
DataTable tiffTable(const QString& name, const QByteArray& bytes, const QString& page,
                    const std::stop_token& stop = {}, const Purpose& purpose = {});

/// Qt writes TIFF with libtiff, which would print a fault that the writer also reports.
void silenceLibtiff();

} // namespace otlab::io
