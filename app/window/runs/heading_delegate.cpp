#include "window/runs/heading_delegate.h"

#include "core/runs/run_list.h"
#include "widgets/theme.h"

#include <QHeaderView>
#include <QPainter>
#include <QTableView>

namespace otlab {

HeadingDelegate::HeadingDelegate(QTableView& table, const RunList& list)
    : QStyledItemDelegate(&table), table_(table), list_(list)
{
}

void HeadingDelegate::fitRows() const
{
    const int usual = table_.verticalHeader()->defaultSectionSize();
    for (int row = 0; row < list_.rowCount({}); ++row)
        table_.setRowHeight(row, list_.headingAbove(row).isEmpty() ? usual : 2 * usual - 3);
}

QStyleOptionViewItem HeadingDelegate::belowHeading(QStyleOptionViewItem option) const
{
    option.rect.setTop(option.rect.bottom() + 1 - table_.verticalHeader()->defaultSectionSize());
    return option;
}

void HeadingDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                            const QModelIndex& index) const
{
    const QStyleOptionViewItem cell = belowHeading(option);
    QStyledItemDelegate::paint(painter, cell, index);
    const QRect above = option.rect.adjusted(0, 0, 0, -cell.rect.height());
    if (above.isEmpty())
        return;
    // Each cell draws its own piece of the one line.
    const QRect line(4, above.top(), table_.viewport()->width() - 8, above.height() - 2);
    painter->save();
    painter->setClipRect(above);
    painter->fillRect(above, Theme::current().surface);
    painter->setPen(Theme::current().muted);
    painter->drawText(
        line, Qt::AlignBottom,
        option.fontMetrics.elidedText(list_.headingAbove(index.row()), Qt::ElideMiddle, line.width()));
    painter->restore();
}

void HeadingDelegate::updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                                           const QModelIndex& index) const
{
    QStyledItemDelegate::updateEditorGeometry(editor, belowHeading(option), index);
}

bool HeadingDelegate::editorEvent(QEvent* event, QAbstractItemModel* model,
                                  const QStyleOptionViewItem& option, const QModelIndex& index)
{
    return QStyledItemDelegate::editorEvent(event, model, belowHeading(option), index);
}

} // namespace otlab
