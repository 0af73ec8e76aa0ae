#pragma once

#include "io/images/orientation.h"

#include <QColorSpace>
#include <optional>

namespace otlab::io {

/// What a PNG, WebP or BMP says of its pixels, and Qt's readers miss or mistake.
struct ImageTags {
    Turns turns;
    std::optional<QColorSpace> space; ///< none where Qt's stands
    QString unsupportedColors;        ///< names an encoding for which there is no space
};

/// Nothing for another format, or for a tag that is damaged.
ImageTags tagsOf(const QByteArray& bytes);

} // namespace otlab::io
