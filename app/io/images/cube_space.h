#pragma once

#include "color/rgb_space.h"

#include <QString>

// The format has no keyword for a color space, so we say it in comments, which other programs skip:
//
//     # OT Lab space: Adobe RGB (1998)
//     # OT Lab matrix to linear sRGB: nine numbers, row by row; absent for sRGB's primaries
//     # OT Lab gamma, rgb: 2.1992
//
// A curve that is no gamma is listed on lines of "# OT Lab curve, rgb:", and sRGB's is left out. Curves
// that differ have r, g or b for rgb. In the name, % escapes what is not ASCII.
namespace otlab::io {

QByteArray commentsOn(const color::RgbSpace& space);

class SpaceComments {
public:
    /// Takes any comment. Returns false for one of ours that is damaged.
    bool read(const QString& comment);

    [[nodiscard]] bool isNamed() const { return named_; }
    [[nodiscard]] bool isWhole() const;
    [[nodiscard]] const color::RgbSpace& space() const { return space_; }

private:
    color::RgbSpace space_;
    bool named_ = false;
};

} // namespace otlab::io
