#include "widgets/tab_order.h"

#include <QLayout>
#include <QScrollArea>
#include <QSplitter>

namespace otlab {

namespace {

void collect(QWidget* widget, QList<QWidget*>& stops);

void collect(const QLayout* layout, QList<QWidget*>& stops)
{
    for (int k = 0; layout && k < layout->count(); ++k) {
        collect(layout->itemAt(k)->layout(), stops);
        if (QWidget* widget = layout->itemAt(k)->widget())
            collect(widget, stops);
    }
}

void collect(QWidget* widget, QList<QWidget*>& stops)
{
    if ((widget->focusPolicy() & Qt::TabFocus) != 0)
        stops << widget;
    if (const auto* scroller = qobject_cast<QScrollArea*>(widget); scroller && scroller->widget())
        collect(scroller->widget(), stops);
    if (const auto* splitter = qobject_cast<QSplitter*>(widget)) {
        for (int k = 0; k < splitter->count(); ++k)
            collect(splitter->widget(k), stops);
    }
    collect(widget->layout(), stops);
}

} // namespace

void orderTabs(QWidget* root)
{
    QList<QWidget*> stops;
    collect(root, stops);
    for (qsizetype k = 1; k < stops.size(); ++k)
        QWidget::setTabOrder(stops[k - 1], stops[k]);
}

} // namespace otlab
