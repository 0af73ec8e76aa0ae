#pragma once

#include "features/transport/model/shipment_table.h"
#include "widgets/panel.h"

namespace otlab {

class Notice;
class Saver;

/// The table of who sends what to whom, with its search, its totals and its exports.
class ShipmentsPanel : public Panel {
    Q_OBJECT

public:
    explicit ShipmentsPanel(Saver& saver);

    /// Call it again when the run ends.
    void setRun(const RunPtr& run);
    [[nodiscard]] const QList<QAction*>& exports() const { return exports_; }

    void setHighlight(Index source);

signals:
    /// -1 for none.
    void hovered(otlab::Index source);

protected:
    void leaveEvent(QEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    using Write = std::function<void(const QString&, const ChartPtr&, const Plan&, const std::stop_token&)>;

    void addExport(const QString& text, const QString& name, const Write& write);
    void showSummary();

    Saver& saver_;
    RunPtr run_;
    ShipmentTable table_;
    Notice* warning_;
    QLabel* summary_;
    QList<QAction*> exports_;
};

} // namespace otlab
