#pragma once

#include <QPen>

namespace otlab {

/// The pen with one of seven patterns, of which the first is solid. With the eight colors, 56 curves differ.
inline QPen dashed(QPen pen, int pattern)
{
    static const QList<QList<double>> patterns{
        {4, 2}, {1, 1.6}, {5, 1.6, 1, 1.6}, {8, 2.5}, {4, 1.4, 1, 1.4, 1, 1.4}, {2.2, 3.5}};
    pen.setCapStyle(Qt::FlatCap);
    if (pattern % 7 > 0)
        pen.setDashPattern(patterns[pattern % 7 - 1]);
    return pen;
}

} // namespace otlab
