#include "window/plot_export.h"

#include "core/jobs/saver.h"
#include "io/sheet_writer.h"
#include "widgets/parts.h"
#include "widgets/plots/figure.h"
#include "window/dialogs.h"
#include "window/figure_dialog.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>

namespace otlab {

namespace {

void exportData(Plot* plot, Saver& saver)
{
    const QString path = ask::fileToSave(plot, "Export the numbers", "exports",
                                         plot->accessibleName().toLower(), io::sheetSuffixes());
    if (path.isEmpty())
        return;
    saver.save(path, [path, data = plot->plotData()](const std::stop_token& stop) {
        const auto row = [&](Index k) {
            io::Sheet::Row cells;
            for (const PlotData::Cell& cell : data.rows[k])
                std::visit([&](const auto& value) { cells.emplace_back(value); }, cell);
            return cells;
        };
        io::writeSheets(path, {{"Plot", data.header, std::ssize(data.rows), row}}, stop);
    });
}

} // namespace

QAction* addPlotCommands(QMenu* menu, Plot* plot, Saver& saver)
{
    menu->addSeparator();
    menu->addAction("&Reset zoom", plot, &Plot::resetZoom);
    menu->addAction("&Copy image", plot, [plot] {
        const std::unique_ptr<Plot> copy = plot->copy();
        QGuiApplication::clipboard()->setImage(Figure{{copy.get()}}.image());
    });
    const auto exportIt = [plot, &saver] { exportFigure(plot, saver); };
    menu->addAction("&Export a figure…", plot, exportIt);
    if (!plot->plotData().header.empty())
        menu->addAction("Export the &numbers…", plot, [plot, &saver] { exportData(plot, saver); });
    plot->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(plot, &QWidget::customContextMenuRequested, menu,
                     [=](QPoint at) { menu->popup(plot->mapToGlobal(at)); });

    QAction* action = makeAction(plot, plot->accessibleName() + " plot…");
    QObject::connect(action, &QAction::triggered, plot, exportIt);
    return action;
}

} // namespace otlab
