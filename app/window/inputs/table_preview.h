#pragma once

#include "io/reading.h"

#include <QAbstractTableModel>

class QTableView;

namespace otlab {

/// The first rows of a table, under a row that shows each column's role and lets a click change it.
class TablePreview : public QAbstractTableModel {
    Q_OBJECT

public:
    TablePreview();

    /// Whoever lays it out comes to own it.
    [[nodiscard]] QTableView* view() const { return view_; }
    /// Without parts there are no roles to choose. A null table empties it.
    void display(std::shared_ptr<const io::DataTable> table, std::vector<io::Suggestion::Part> parts);
    /// Puts the roles as they stand into `reading`, if there are any.
    void describeRoles(io::Reading& reading) const;

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

signals:
    void rolesChanged();

private:
    void addChooser(int col);
    void choose(int col, io::Suggestion::Role role);
    [[nodiscard]] int roleRows() const { return parts_.empty() ? 0 : 1; }

    std::shared_ptr<const io::DataTable> table_;
    QStringList titles_;
    std::vector<io::Suggestion::Part> parts_;
    QTableView* view_;
};

} // namespace otlab
