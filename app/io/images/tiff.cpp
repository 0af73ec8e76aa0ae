#include "io/images/tiff.h"

#include "io/files.h"
#include "io/images/orientation.h"
#include "io/images/profiles.h"
#include "io/images/tiff_colors.h"
#include "io/images/tiff_samples.h"

#include <QColorSpace>
#include <QFileInfo>
#include <mutex>

namespace otlab::io {

namespace {

std::uint64_t directoryOf(const QString& name, const QByteArray& bytes, const QString& page,
                          QStringList& notes)
{
    const auto [directories, brokeOff] = TiffFile(name, bytes).walkPages();
    const Index count = std::ssize(directories);
    const QString broken = QString("the file is truncated or damaged after page %1").arg(count);
    const Index number = page.isEmpty() ? 1 : page.toLongLong();
    if (number > count && brokeOff)
        fail(name, broken);
    if (number < 1 || number > count)
        fail(name, QString("it has no page %1, only %2")
                       .arg(page, count == 1 ? "page 1" : QString("pages 1 to %1").arg(count)));
    if (page.isEmpty() && count > 1)
        notes << QString("read page 1 of %1; %2:N picks page N").arg(count).arg(QFileInfo(name).fileName());
    if (brokeOff)
        notes << broken;
    return directories[number - 1];
}

void noteUnusedChannels(const TiffLayout& layout, QStringList& notes)
{
    if (layout.samples > layout.channels())
        notes << QString("left out %1 of its %2 channels, marked as neither color nor opacity")
                     .arg(layout.samples - layout.channels())
                     .arg(layout.samples);
}

void copyResolution(const TiffFile& file, QImage& image)
{
    const int unit = file.field<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT);
    const double unitsPerMeter = unit == RESUNIT_CENTIMETER ? 100 : unit == RESUNIT_INCH ? 1 / 0.0254 : 0;
    const double across = file.field<float>(TIFFTAG_XRESOLUTION) * unitsPerMeter;
    const double down = file.field<float>(TIFFTAG_YRESOLUTION) * unitsPerMeter;
    if (across >= 1 && down >= 1 && std::max(across, down) < std::numeric_limits<int>::max()) {
        image.setDotsPerMeterX(qRound(across));
        image.setDotsPerMeterY(qRound(down));
    }
}

void paintRow(std::span<const TiffPixel> pixels, double white, bool deep, uchar* line)
{
    const int top = deep ? 65535 : 255;
    const double share = 1 / white;
    for (std::size_t x = 0; x < pixels.size(); ++x) {
        const int red = levelOf(pixels[x].red * share, top);
        const int green = levelOf(pixels[x].green * share, top);
        const int blue = levelOf(pixels[x].blue * share, top);
        const int alpha = levelOf(pixels[x].opacity, top);
        if (deep)
            reinterpret_cast<QRgba64*>(line)[x] = qRgba64(red, green, blue, alpha);
        else
            reinterpret_cast<QRgb*>(line)[x] = qRgba(red, green, blue, alpha);
    }
}

/// Floats and wide integers have no level that everyone takes for white, except that floats in color use 1.
double whiteLevelOf(const DataTable& table, const TiffLayout& layout, const TiffColors& colors)
{
    if (!colors.keepsProfile() || (!layout.isFloat() && layout.bits <= 16))
        return colors.white();
    double brightest = layout.isFloat() && layout.colors > 1 ? 1 : 0;
    for (const double value : table.values)
        brightest = std::max(brightest, value);
    return brightest > 0 ? brightest : 1;
}

} // namespace

bool isTiff(const QByteArray& bytes)
{
    const QByteArray magic = bytes.left(4).toHex();
    return magic == "49492a00" || magic == "4d4d002a" || magic == "49492b00" || magic == "4d4d002b";
}

QStringList tiffPages(const QString& name, const QByteArray& bytes)
{
    const std::size_t count = TiffFile(name, bytes).walkPages().directories.size();
    QStringList pages;
    for (std::size_t page = 1; page <= count && count > 1; ++page)
        pages << QString::number(page);
    return pages;
}

std::uint64_t tiffDirectory(const QString& name, const QByteArray& bytes, const QString& page)
{
    QStringList unheard;
    return directoryOf(name, bytes, page, unheard);
}

QImage tiffImage(const QString& name, const QByteArray& bytes, const QString& page, QStringList& notes)
{
    const TiffFile file(name, bytes, directoryOf(name, bytes, page, notes));
    const TiffLayout layout(file);
    TiffColors colors(file, layout);
    noteUnusedChannels(layout, notes);
    const bool deep = layout.bits > 8;
    QImage image(layout.size, deep ? (layout.alpha ? QImage::Format_RGBA64 : QImage::Format_RGBX64)
                                   : (layout.alpha ? QImage::Format_ARGB32 : QImage::Format_RGB32));
    if (image.isNull())
        fail(name, "there is not enough memory for its pixels");
    int y = 0;
    forEachSampleRow(file, layout, [&](std::span<const double> samples) {
        paintRow(colors.pixelsOf(samples), colors.white(), deep, image.scanLine(y++));
        return true;
    });
    if (!colors.keepsProfile()) {
        image.setColorSpace(QColorSpace::SRgb);
    } else if (const QByteArray profile = file.profile(); !profile.isEmpty()) {
        image.setColorSpace(QColorSpace::fromIccProfile(profile));
        applyGrayProfile(image, profile);
    }
    copyResolution(file, image);
    return upright(std::move(image), turnsOf(file.field<std::uint16_t>(TIFFTAG_ORIENTATION)));
}

DataTable tiffTable(const QString& name, const QByteArray& bytes, const QString& page,
                    const std::stop_token& stop, const Purpose& purpose)
{
    QStringList notes;
    const TiffFile file(name, bytes, directoryOf(name, bytes, page, notes));
    const TiffLayout layout(file);
    TiffColors colors(file, layout);
    noteUnusedChannels(layout, notes);
    if (layout.photometric == PHOTOMETRIC_MINISWHITE)
        notes << "the file says that 0 is white, so its lowest values weigh most; --invert reverses that";

    std::vector<double> row(layout.size.width());
    const auto massOf = [](const TiffPixel& pixel) {
        return lumaOf(pixel.red, pixel.green, pixel.blue) * pixel.opacity;
    };
    DataTable table = tableOfRows(
        page.isEmpty() ? name : name + ":" + page, layout.size,
        [&](const RowVisitor& visit) {
            forEachSampleRow(file, layout, [&](std::span<const double> samples) {
                obey(stop);
                std::ranges::transform(colors.pixelsOf(samples), row.begin(), massOf);
                return visit(row);
            });
        },
        purpose);
    table.whiteLevel = whiteLevelOf(table, layout, colors);
    table.notes = notes;
    return upright(std::move(table), turnsOf(file.field<std::uint16_t>(TIFFTAG_ORIENTATION)));
}

void silenceLibtiff()
{
    static std::once_flag done;
    std::call_once(done, [] {
        TIFFSetErrorHandler(nullptr);
        TIFFSetWarningHandler(nullptr);
    });
}

} // namespace otlab::io
