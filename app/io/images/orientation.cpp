#include "io/images/orientation.h"

#include "io/images/fields.h"

#include <QColorSpace>
#include <QTransform>
#include <array>

namespace otlab::io {

using enum QImageIOHandler::Transformation;

Turns turnsOf(int orientation)
{
    constexpr std::array turns{TransformationNone,
                               TransformationMirror,
                               TransformationRotate180,
                               TransformationFlip,
                               TransformationFlipAndRotate90,
                               TransformationRotate90,
                               TransformationMirrorAndRotate90,
                               TransformationRotate270};
    return orientation >= 1 && orientation <= 8 ? turns[orientation - 1] : TransformationNone;
}

Turns turnsInExif(QByteArrayView exif)
{
    constexpr int orientationTag = 274;
    constexpr int longType = 4;
    constexpr qint64 entryBytes = 12;
    if (const QByteArrayView prefix("Exif\0\0", 6); exif.startsWith(prefix))
        exif = exif.sliced(prefix.size());
    const Fields fields{exif, exif.startsWith("MM") ? std::endian::big : std::endian::little};
    const qint64 directory = fields.number(4, 4);
    for (qint64 entry = 0; entry < fields.number(directory, 2); ++entry) {
        const qint64 at = directory + 2 + entry * entryBytes;
        if (fields.number(at, 2) == orientationTag)
            return turnsOf(
                static_cast<int>(fields.number(at + 8, fields.number(at + 2, 2) == longType ? 4 : 2)));
    }
    return {};
}

QImage upright(QImage image, Turns turns)
{
    const QColorSpace space = image.colorSpace();
    const QPoint resolution(image.dotsPerMeterX(), image.dotsPerMeterY());
#if QT_VERSION >= QT_VERSION_CHECK(6, 9, 0)
    image.flip(Qt::Orientations()
                   .setFlag(Qt::Horizontal, turns.testFlag(TransformationMirror))
                   .setFlag(Qt::Vertical, turns.testFlag(TransformationFlip)));
#else
    image.mirror(turns.testFlag(TransformationMirror), turns.testFlag(TransformationFlip));
#endif
    if (turns.testFlag(TransformationRotate90)) {
        image = image.transformed(QTransform().rotate(90));
        image.setDotsPerMeterX(resolution.y());
        image.setDotsPerMeterY(resolution.x());
    }
    image.setColorSpace(space);
    return image;
}

DataTable upright(DataTable table, Turns turns)
{
    if (!turns)
        return table;
    const bool rotated = turns.testFlag(TransformationRotate90);
    std::vector<double> values(table.values.size());
    for (Index row = 0; row < table.rows; ++row) {
        const Index y = turns.testFlag(TransformationFlip) ? table.rows - 1 - row : row;
        for (Index col = 0; col < table.cols; ++col) {
            const Index x = turns.testFlag(TransformationMirror) ? table.cols - 1 - col : col;
            values[rotated ? x * table.rows + (table.rows - 1 - y) : y * table.cols + x] = table.at(row, col);
        }
    }
    table.values = std::move(values);
    if (rotated)
        std::swap(table.rows, table.cols);
    return table;
}

} // namespace otlab::io
