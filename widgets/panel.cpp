#include "widgets/panel.h"

#include "widgets/parts.h"

#include <QPushButton>
#include <QSplitter>
#include <QVBoxLayout>

namespace otlab {

Panel::Panel(const QString& title, QWidget* body)
    : layout_(new QVBoxLayout(this)), header_(new QHBoxLayout), title_(makeLabel(title, "title")),
      subtitle_(new ElidedLabel("muted"))
{
    setObjectName("panel");
    setAccessibleName(title);
    layout_->setContentsMargins(6, 5, 6, 6);
    layout_->setSpacing(2);
    header_->setContentsMargins(6, 0, 0, 0);
    header_->setSpacing(2);
    header_->addStrut(26);
    header_->addWidget(title_);
    header_->addSpacing(6);
    header_->addWidget(subtitle_, 1);
    layout_->addLayout(header_);
    if (body)
        addBody(body);
}

void Panel::setTitle(const QString& text)
{
    title_->setText(text);
}

void Panel::setSubtitle(const QString& text)
{
    subtitle_->setText(text);
}

void Panel::addControl(QWidget* control, int position)
{
    header_->insertWidget(position < 0 ? -1 : header_->indexOf(subtitle_) + 1 + position, control);
}

void Panel::addBody(QWidget* body, bool stretches)
{
    layout_->addWidget(body, stretches ? 1 : 0);
}

PanelStack::PanelStack(const QList<otlab::Panel*>& panels)
{
    for (otlab::Panel* panel : panels) {
        addWidget(panel);
        panel->header_->setContentsMargins(0, 0, 0, 0);
        setStyleFlag(panel->title_, "tab", true);
        const int first = panel->header_->indexOf(panel->title_);
        for (int k = 0; k < panels.size(); ++k) {
            if (panels[k] == panel)
                continue;
            QPushButton* tab = makeButton(panels[k]->accessibleName(), "tab");
            panel->header_->insertWidget(first + k, tab);
            connect(tab, &QPushButton::clicked, this, [this, k] {
                chosen_ = true;
                setCurrentIndex(k);
            });
        }
    }
}

void PanelStack::suggest(otlab::Panel* panel)
{
    if (!chosen_)
        setCurrentWidget(panel);
}

QWidget* makeSplitter(const QString& name, Qt::Orientation orientation, const QList<QWidget*>& panes,
                      const QList<int>& shares)
{
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->setChildrenCollapsible(false);
    splitter->setHandleWidth(8);
    QList<int> sizes;
    for (QWidget* pane : panes) {
        splitter->addWidget(pane);
        sizes << 1000 * shares.value(sizes.size(), 1);
    }
    splitter->setSizes(sizes);
    return splitter;
}

} // namespace otlab
