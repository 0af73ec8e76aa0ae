#include "io/measure_writer.h"

#include "io/csv_writer.h"
#include "io/files.h"
#include "io/npy.h"
#include "io/photo.h"
#include "io/tables/column_names.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

using Layout = Measure::Layout;

void writeGridCsv(CsvWriter& csv, const Measure& grid)
{
    for (Index i = 0; i < grid.size(); ++i) {
        csv.cell(grid.weights[i]);
        if ((i + 1) % grid.gridCols == 0)
            csv.endRow();
    }
}

/// Whether a column of this name would be read as a coordinate again.
bool namesCoordinate(const std::string& name)
{
    return !name.empty() && text(name).front().isLetter() && !parseNumber(name) && !marksMissing(name) &&
           !namesRowIndex(name) && weightLikeness(name) == 0 && !mayNameWeight(name) && !namesLabel(name);
}

void writePointsCsv(CsvWriter& csv, const Measure& measure)
{
    const bool labeled = !measure.labels.empty();
    const bool weighted =
        measure.layout == Layout::Histogram || std::ranges::count(measure.weights, 1.0) != measure.size();
    if (labeled)
        csv.cell("label");
    const bool named = !measure.axes.empty() && std::ranges::all_of(measure.axes, namesCoordinate);
    for (Index k = 0; k < measure.dimension; ++k)
        csv.cell(named                    ? measure.axes[k]
                 : measure.dimension <= 3 ? std::string(1, "xyz"[k])
                                          : "x" + std::to_string(k + 1));
    if (weighted)
        csv.cell("weight");
    csv.endRow();
    for (Index i = 0; i < measure.size(); ++i) {
        if (labeled)
            csv.cell(measure.labels[i]);
        for (Index k = 0; k < measure.dimension; ++k)
            csv.cell(measure.position(i)[k]);
        if (weighted)
            csv.cell(measure.weights[i]);
        csv.endRow();
    }
}

QImage imageOf(const Measure& grid)
{
    QImage image(static_cast<int>(grid.gridCols), static_cast<int>(grid.gridRows),
                 QImage::Format_Grayscale16);
    const double unit = 65535 / std::ranges::max(grid.weights);
    for (Index i = 0; i < grid.size(); ++i) {
        auto* line = reinterpret_cast<quint16*>(image.scanLine(static_cast<int>(i / grid.gridCols)));
        line[i % grid.gridCols] = static_cast<quint16>(std::lround(grid.weights[i] * unit));
    }
    return image;
}

} // namespace

QStringList measureSuffixes(const Measure& measure)
{
    return QStringList{"csv", "npy"} + (measure.layout == Layout::Grid ? photoSuffixes() : QStringList());
}

void writeMeasure(const QString& path, const Measure& measure)
{
    requireSuffix(path, measureSuffixes(measure));
    const bool grid = measure.layout == Layout::Grid;
    if (suffixOf(path) == "csv") {
        writeFile(path, [&](QIODevice& file) {
            CsvWriter csv(file);
            (grid ? writeGridCsv : writePointsCsv)(csv, measure);
        });
    } else if (suffixOf(path) != "npy") {
        writeImage(path, imageOf(measure));
    } else if (measure.layout == Layout::Points) {
        writeFile(path, npyOf(measure.positions, {measure.size(), measure.dimension}));
    } else {
        writeFile(path, npyOf(measure.weights, grid ? std::vector{measure.gridRows, measure.gridCols}
                                                    : std::vector{measure.size()}));
    }
}

Reading readingOfSaved(const Measure& measure)
{
    return {.as = measure.layout == Layout::Points ? std::nullopt : std::optional(measure.layout)};
}

} // namespace otlab::io
