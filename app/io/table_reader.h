#pragma once

#include "io/purpose.h"
#include "io/tables/numbers.h"

#include <stop_token>

class QImage;

namespace otlab::io {

/// FILE:NAME, which picks an array, a sheet or a page. A file whose own name has a colon comes first.
struct Location {
    explicit Location(const QString& path);

    QString file;
    QString part;
};

/// The arrays, sheets or pages that a file offers: none for a format that has no names.
QStringList partsOf(const QString& file);

/// Reads any file of numbers, by its suffix. Throws InputError.
DataTable readTable(const QString& path, DecimalMark decimal = DecimalMark::Unknown,
                    const std::stop_token& stop = {}, const Purpose& purpose = {});

/// An image's brightness, times its opacity.
DataTable tableOfImage(const QString& name, const QImage& image);

} // namespace otlab::io
