#pragma once

#include <QStyledItemDelegate>

class QTableView;

namespace otlab {

class RunList;

/// Draws the name of a group's data across the top of its first row, where a column would crowd out the
/// figures.
class HeadingDelegate final : public QStyledItemDelegate {
public:
    HeadingDelegate(QTableView& table, const RunList& list);

    /// Makes room in the rows that have a heading.
    void fitRows() const;

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;
    void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                              const QModelIndex& index) const override;

protected:
    bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                     const QModelIndex& index) override;

private:
    [[nodiscard]] QStyleOptionViewItem belowHeading(QStyleOptionViewItem option) const;

    QTableView& table_;
    const RunList& list_;
};

} // namespace otlab
