#pragma once

#include "core/jobs/job.h"
#include "core/runs/run.h"
#include "features/transport/model/shipments.h"

#include <QAbstractTableModel>
#include <QColor>

namespace otlab {

/// A run's shipments, and then what is left over. Listing, searching and sorting are done in the background.
class ShipmentTable : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t { From, To, Amount, UnitCost, Cost, ColumnCount };

    /// Null, or a run that has not ended, empties it.
    void setRun(const RunPtr& run);
    /// Keeps the rows in which either name has this text.
    void search(const QString& text);
    /// A column below 0 gives the plan's own order.
    void sort(int column, Qt::SortOrder order) override;

    /// Tints the rows that come from this source, or with -1 none.
    void setHighlight(Index source, const QColor& tint);
    [[nodiscard]] Index sourceIn(int row) const { return view_.rows.at(row)->from; }

    /// The totals, and those of a search. Empty while there are no shipments.
    [[nodiscard]] const QString& summary() const { return view_.summary; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Query {
        QString text;
        int column = -1;
        Qt::SortOrder order = Qt::AscendingOrder;
    };
    struct View {
        std::shared_ptr<const Shipments> shipments;
        std::vector<const Shipments::Line*> rows;
        QString summary;
        std::array<int, ColumnCount> decimals{};
    };

    static View viewOf(std::shared_ptr<const Shipments> shipments, const Query& query);
    void refresh();
    void adopt(View view);

    Plan plan_;
    std::shared_ptr<const Problem> problem_;
    Index highlight_ = -1;
    QColor tint_;
    Query query_;
    View view_;
    bool isStale_ = false; ///< the view is of an earlier plan
    Job job_;
};

} // namespace otlab
