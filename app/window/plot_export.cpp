#include "window/plot_export.h"

#include "core/jobs/saver.h"
#include "io/csv_writer.h"
#include "io/files.h"
#include "io/photo.h"
#include "widgets/forms/number_field.h"
#include "widgets/parts.h"
#include "widgets/plots/plot.h"
#include "window/dialogs.h"

#include <QClipboard>
#include <QFormLayout>
#include <QGuiApplication>
#include <QMenu>
#include <QSettings>

namespace otlab {

namespace {

constexpr QSize pageSize{720, 480};

std::optional<QSize> askPixels(QWidget* parent)
{
    QSize size = QSettings().value("export/pixels", 2 * pageSize).toSize();
    Dialog dialog(parent, "Size of the image", "Export");
    auto* width =
        new NumberField("The width", NumberField::wholeNumber("In pixels.", 200, 8000), size.width());
    auto* height =
        new NumberField("The height", NumberField::wholeNumber("In pixels.", 200, 8000), size.height());
    QFormLayout* form = makeFormLayout();
    addField(form, "Width", width);
    addField(form, "Height", height);
    dialog.add(form);
    if (!dialog.ask([&] { size = {qRound(width->number()), qRound(height->number())}; }))
        return std::nullopt;
    QSettings().setValue("export/pixels", size);
    return size;
}

void writeData(const QString& path, const PlotData& data)
{
    io::writeFile(path, [&](QIODevice& file) {
        io::CsvWriter csv(file);
        for (const std::string& title : data.header)
            csv.cell(title);
        csv.endRow();
        for (const auto& row : data.rows) {
            for (const PlotData::Cell& cell : row)
                std::visit([&](const auto& value) { csv.cell(value); }, cell);
            csv.endRow();
        }
    });
}

void exportPlot(Plot* plot, Saver& saver)
{
    const QString path = ask::fileToSave(plot, "Export the plot", "exports", plot->accessibleName().toLower(),
                                         {"png", "pdf", "svg", "csv"});
    const QString format = io::suffixOf(path);
    if (format == "csv") {
        saver.save(path, [path, data = plot->plotData()](const auto& /*quick*/) { writeData(path, data); });
    } else if (format == "pdf" || format == "svg") {
        saver.save(path, [path, bytes = plot->exported(format, pageSize)](const auto& /*quick*/) {
            io::writeFile(path, bytes);
        });
    } else if (const auto pixels = format == "png" ? askPixels(plot) : std::nullopt) {
        // Text keeps its proportion to the picture, whatever the number of pixels.
        const double scale = std::max(1.0, std::min(double(pixels->width()) / pageSize.width(),
                                                    double(pixels->height()) / pageSize.height()));
        saver.save(path, [path, image = plot->image(*pixels, scale)](const auto& /*quick*/) {
            io::writeImage(path, image);
        });
    }
}

} // namespace

QAction* addPlotCommands(QMenu* menu, Plot* plot, Saver& saver)
{
    menu->addSeparator();
    menu->addAction("&Reset zoom", plot, &Plot::resetZoom);
    menu->addAction("&Copy image", plot,
                    [plot] { QGuiApplication::clipboard()->setImage(plot->image(2 * pageSize, 2)); });
    const auto exportIt = [plot, &saver] { exportPlot(plot, saver); };
    menu->addAction("&Export as PNG, PDF, SVG or CSV…", plot, exportIt);
    plot->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(plot, &QWidget::customContextMenuRequested, menu,
                     [=](QPoint at) { menu->popup(plot->mapToGlobal(at)); });

    QAction* action = makeAction(plot, plot->accessibleName() + " plot…");
    QObject::connect(action, &QAction::triggered, plot, exportIt);
    return action;
}

} // namespace otlab
