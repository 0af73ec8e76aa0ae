#include "io/table_reader.h"

#include "io/files.h"
#include "io/matlab.h"
#include "io/numpy_reader.h"
#include "io/photo.h"
#include "io/tables/text_table.h"
#include "io/xlsx.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <span>

namespace otlab::io {

namespace {

bool isSpreadsheet(const QString& suffix)
{
    return suffix == "xlsx" || suffix == "xlsm";
}

} // namespace

Location::Location(const QString& path) : file(path)
{
    static const QRegularExpression pattern(R"(^(.*\.(?:npz|mat|xlsx|xlsm)):(.+)$)",
                                            QRegularExpression::CaseInsensitiveOption);
    if (const auto match = pattern.match(path); match.hasMatch() && !QFileInfo::exists(path)) {
        file = match.captured(1);
        part = match.captured(2);
    }
}

QStringList partsOf(const QString& file)
{
    const QString suffix = suffixOf(file);
    if (suffix == "npz")
        return npzArrays(file);
    if (suffix == "mat")
        return matArrays(file);
    return isSpreadsheet(suffix) ? xlsxSheets(file) : QStringList();
}

DataTable tableOfImage(const QString& name, const QImage& image)
{
    const bool deep = image.depth() > 32 || image.format() == QImage::Format_Grayscale16;
    DataTable table{
        .name = name, .rows = image.height(), .cols = image.width(), .whiteLevel = deep ? 65535.0 : 255.0};
    table.values.reserve(table.rows * table.cols);
    for (int y = 0; y < image.height(); ++y) {
        const QImage line = image.copy(0, y, image.width(), 1).convertToFormat(QImage::Format_RGBA64);
        for (const QRgba64 pixel :
             std::span(reinterpret_cast<const QRgba64*>(line.constBits()), line.width())) {
            const double luma = (299.0 * pixel.red() + 587.0 * pixel.green() + 114.0 * pixel.blue()) / 1000;
            table.values.push_back(luma / (deep ? 1 : 257) * (pixel.alpha() / 65535.0));
        }
    }
    return table;
}

DataTable readTable(const QString& path, DecimalMark decimal, const std::stop_token& stop)
{
    const auto [file, part] = Location(path);
    const QString suffix = suffixOf(file);
    if (suffix == "npy")
        return parseNpy(file, readFile(file));
    if (suffix == "npz")
        return readNpz(file, part);
    if (suffix == "mat")
        return readMat(file, part);
    if (isSpreadsheet(suffix))
        return readXlsx(file, part, decimal, stop);
    if (photoSuffixes().contains(suffix))
        return tableOfImage(path, readImage(path));
    return parseTextTable(path, readFile(path), decimal, stop);
}

} // namespace otlab::io
