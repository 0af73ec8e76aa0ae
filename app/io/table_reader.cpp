#include "io/table_reader.h"

#include "io/clouds/obj.h"
#include "io/clouds/ply.h"
#include "io/files.h"
#include "io/foreign_formats.h"
#include "io/images/brightness.h"
#include "io/images/camera_files.h"
#include "io/images/formats.h"
#include "io/matlab.h"
#include "io/matrix_market.h"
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
    static const QRegularExpression pattern(R"(^(.*\.(?:npz|mat|xlsx|xlsm|tiff?)):(.+)$)",
                                            QRegularExpression::CaseInsensitiveOption);
    if (const auto match = pattern.match(path); match.hasMatch() && !QFileInfo::exists(path)) {
        file = match.captured(1);
        part = match.captured(2);
    }
}

QStringList partsOf(const QString& file)
{
    const QString suffix = suffixOf(file);
    refuseForeignFormat(file);
    if (suffix == "npz")
        return npzArrays(file);
    if (suffix == "mat")
        return matArrays(file);
    if (suffix == "tif" || suffix == "tiff")
        return pagesOf(file);
    return isSpreadsheet(suffix) ? xlsxSheets(file) : QStringList();
}

DataTable tableOfImage(const QString& name, const QImage& image)
{
    const bool deep = image.depth() > 32 || image.format() == QImage::Format_Grayscale16;
    std::vector<double> row(image.width());
    const auto massOf = [deep](QRgba64 pixel) {
        return lumaOf(pixel.red(), pixel.green(), pixel.blue()) / (deep ? 1 : 257) *
               (pixel.alpha() / 65535.0);
    };
    DataTable table = tableOfRows(name, image.size(), [&](const RowVisitor& visit) {
        for (int y = 0; y < image.height(); ++y) {
            const QImage line = image.copy(0, y, image.width(), 1).convertToFormat(QImage::Format_RGBA64);
            std::ranges::transform(
                std::span(reinterpret_cast<const QRgba64*>(line.constBits()), line.width()), row.begin(),
                massOf);
            if (!visit(row))
                return;
        }
    });
    table.whiteLevel = deep ? 65535 : 255;
    return table;
}

DataTable readTable(const QString& path, DecimalMark decimal, const std::stop_token& stop,
                    const Purpose& purpose)
{
    const auto [file, part] = Location(path);
    const QString suffix = suffixOf(file);
    refuseForeignFormat(file);
    refuseRawAndVideo(file);
    if (suffix == "npy")
        return parseNpy(file, readFile(file), purpose);
    if (suffix == "npz")
        return readNpz(file, part, purpose);
    if (suffix == "mat")
        return readMat(file, part, purpose);
    if (isSpreadsheet(suffix))
        return readXlsx(file, part, decimal, stop);
    if (readablePhotoSuffixes().contains(suffix))
        return readImageTable(file, part, stop, purpose);
    QByteArray bytes = readFile(path);
    refuseForeignImage(path, bytes);
    if (suffix == "mtx" || isMatrixMarket(bytes))
        return parseMatrixMarket(path, bytes, purpose, stop);
    if (suffix == "ply" || isPly(bytes))
        return parsePly(path, bytes, stop);
    if (suffix == "obj")
        return parseObj(path, bytes, stop);
    return parseTextTable(path, std::move(bytes), decimal, stop);
}

} // namespace otlab::io
