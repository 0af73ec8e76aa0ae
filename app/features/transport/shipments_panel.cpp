#include "features/transport/shipments_panel.h"

#include "core/jobs/saver.h"
#include "features/transport/model/destinations.h"
#include "io/sheet_writer.h"
#include "picture/style.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/runs/runs_panel.h"

#include <QAction>
#include <QHeaderView>
#include <QLineEdit>
#include <QTableView>
#include <QToolButton>

namespace otlab {

ShipmentsPanel::ShipmentsPanel(Saver& saver)
    : Panel("Shipments"), saver_(saver), warning_(new Notice), summary_(makeLabel({}, nullptr, true))
{
    addExport("&Shipments…", "shipments",
              [](const auto& path, const auto& chart, const auto& plan, const auto& stop) {
                  Shipments(chart->problem, plan, mostExportedShipments, stop).write(path, stop);
              });
    addExport("&Where each source goes…", "destinations",
              [](const auto& path, const auto& chart, const auto& plan, const auto& stop) {
                  writeDestinations(path, *chart->problem, plan, stop);
              });

    auto* search = new QLineEdit;
    search->setAccessibleName("Search the shipments");
    search->setPlaceholderText("Search");
    search->setClearButtonEnabled(true);
    search->setMaximumWidth(170);
    addControl(search);
    addControl(makeToolButton(exports_.front()));

    QTableView* view = makeTable("Shipment table", &table_);
    QHeaderView* header = view->horizontalHeader();
    header->setResizeContentsPrecision(100);
    const auto fitColumns = [this, view, header] {
        int room = view->width() - 2 * fontMetrics().horizontalAdvance("not delivered") - 24;
        for (const int column : {ShipmentTable::Amount, ShipmentTable::Cost, ShipmentTable::UnitCost}) {
            view->showColumn(column);
            view->resizeColumnToContents(column);
            room -= header->sectionSize(column);
        }
        view->setColumnHidden(ShipmentTable::UnitCost, room < 0); // names matter more
    };
    connect(header, &QHeaderView::geometriesChanged, this, fitColumns, Qt::QueuedConnection);
    connect(&table_, &ShipmentTable::modelReset, this, fitColumns, Qt::QueuedConnection);
    for (const int column : {ShipmentTable::From, ShipmentTable::To})
        header->setSectionResizeMode(column, QHeaderView::Stretch);
    header->setSortIndicator(-1, Qt::AscendingOrder);
    view->setSortingEnabled(true);
    view->setMouseTracking(true);
    connect(view, &QTableView::entered, this,
            [this](const QModelIndex& cell) { emit hovered(table_.sourceIn(cell.row())); });
    summary_->setObjectName("Shipment totals");
    summary_->setContentsMargins(6, 4, 6, 2);
    summary_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    addBody(warning_, false);
    addBody(view);
    addBody(summary_, false);

    connect(search, &QLineEdit::textChanged, &table_, &ShipmentTable::search);
    connect(&table_, &ShipmentTable::modelReset, summary_, [this] { showSummary(); });
    setRun(nullptr);
}

void ShipmentsPanel::addExport(const QString& text, const QString& name, const Write& write)
{
    QAction* action = exports_.emplace_back(makeAction(this, text, exports_.isEmpty() ? "save" : ""));
    connect(action, &QAction::triggered, this, [=, this] {
        const RunPtr run = run_;
        const QString path =
            ask::fileToSave(this, "Export the " + name, "exports", name, io::sheetSuffixes());
        if (!path.isEmpty() && run && run->result)
            saver_.save(path, [=, chart = run->problem->chart, plan = run->plan](
                                  const std::stop_token& stop) { write(path, chart, plan, stop); });
    });
}

void ShipmentsPanel::setRun(const RunPtr& run)
{
    run_ = run;
    const Result* result = run && run->result ? &*run->result : nullptr;
    for (QAction* action : exports_)
        action->setEnabled(result != nullptr);
    if (result && result->status != Status::Converged)
        warning_->complain(
            QString(
                "These shipments are possible, but not the cheapest: the run ended as “%1”, at a gap of %2")
                .arg(run->status(), toQt(rounded(result->last.gap, 2))));
    else
        warning_->clear();
    table_.setRun(isVisible() ? run : nullptr); // a large plan is only listed for someone who looks
    showSummary();
}

void ShipmentsPanel::setHighlight(Index source)
{
    table_.setHighlight(source, Theme::current().tint);
}

void ShipmentsPanel::leaveEvent(QEvent* /*event*/)
{
    emit hovered(-1);
}

void ShipmentsPanel::showEvent(QShowEvent* /*event*/)
{
    setRun(run_);
}

void ShipmentsPanel::showSummary()
{
    summary_->setText(!table_.summary().isEmpty() ? table_.summary()
                      : run_ && run_->result ? "Listing the shipments…"
                                             : "When a run ends, this lists who sends how much to whom.");
}

} // namespace otlab
