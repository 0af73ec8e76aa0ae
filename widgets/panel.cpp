#include "widgets/panel.h"

#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QMouseEvent>
#include <QPushButton>
#include <QSplitter>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

Panel::Panel(const QString& title, QWidget* body)
    : layout_(new QVBoxLayout(this)), header_(new QHBoxLayout), titles_(new QHBoxLayout),
      controls_(new QHBoxLayout), title_(makeLabel(title, "title")), subtitle_(new ElidedLabel("muted")),
      maximize_(new QToolButton)
{
    setObjectName("panel");
    setAccessibleName(title);
    layout_->setContentsMargins(6, 5, 6, 6);
    layout_->setSpacing(2);
    header_->setSpacing(0);
    header_->addLayout(titles_, 1);
    header_->addLayout(controls_);
    titles_->setContentsMargins(6, 0, 2, 0);
    titles_->setSpacing(2);
    titles_->addStrut(26);
    titles_->addWidget(title_);
    titles_->addSpacing(6);
    titles_->addWidget(subtitle_, 1);
    controls_->setSpacing(2);
    controls_->setAlignment(Qt::AlignRight);
    controls_->addWidget(maximize_);
    maximize_->setFocusPolicy(Qt::NoFocus);
    maximize_->setFixedWidth(22);
    maximize_->setAccessibleName("Maximize " + title);
    maximize_->setToolTip("Fill the page with this panel, or bring the others back (Ctrl+M)");
    connect(maximize_, &QToolButton::clicked, this, &Panel::toggleMaximized);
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
    controls_->insertWidget(position < 0 ? controls_->indexOf(maximize_) : position, control);
}

QSize Panel::minimumSizeHint() const
{
    int width = std::max(titles_->minimumSize().width(), controls_->minimumSize().width());
    for (int k = 1; k < layout_->count(); ++k)
        width = std::max(width, layout_->itemAt(k)->minimumSize().width());
    return {width + 2 * (layout_->contentsMargins().left() + frameWidth()),
            QFrame::minimumSizeHint().height()};
}

void Panel::fitHeader()
{
    const int room = contentsRect().marginsRemoved(layout_->contentsMargins()).width();
    const bool fits = titles_->minimumSize().width() + controls_->minimumSize().width() <= room;
    header_->setDirection(fits ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
}

void Panel::addBody(QWidget* body, bool stretches)
{
    layout_->addWidget(body, stretches ? 1 : 0);
}

void Panel::toggleMaximized()
{
    const bool maximizes = hidden_.isEmpty();
    for (const QPointer<QWidget>& other : std::exchange(hidden_, {})) {
        if (other)
            other->show();
    }
    for (QWidget* pane = this; maximizes && pane->parentWidget(); pane = pane->parentWidget()) {
        const auto* splitter = qobject_cast<QSplitter*>(pane->parentWidget());
        for (int k = 0; splitter && k < splitter->count(); ++k) {
            if (splitter->widget(k) != pane && !splitter->widget(k)->isHidden())
                hidden_.emplace_back(splitter->widget(k))->hide();
        }
    }
    maximize_->setIcon(icon(hidden_.isEmpty() ? "maximize" : "restore"));
}

/// The button only shows under the mouse, so that it adds nothing to a first look.
bool Panel::event(QEvent* event)
{
    const bool isAsked = event->type() == QEvent::MouseButtonDblClick &&
                         static_cast<QMouseEvent*>(event)->position().y() < header_->geometry().bottom();
    const bool leavesMaximized = event->type() == QEvent::Hide && !event->spontaneous() && !hidden_.isEmpty();
    if (isAsked || leavesMaximized)
        toggleMaximized();
    else if ((event->type() == QEvent::Enter || event->type() == QEvent::Leave) && hidden_.isEmpty())
        maximize_->setIcon(event->type() == QEvent::Enter ? icon("maximize") : QIcon());
    else if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest)
        fitHeader();
    return QFrame::event(event);
}

PanelStack::PanelStack(const QList<otlab::Panel*>& panels)
{
    for (otlab::Panel* panel : panels) {
        addWidget(panel);
        panel->titles_->setContentsMargins(0, 0, 2, 0);
        setStyleFlag(panel->title_, "tab", true);
        const int first = panel->titles_->indexOf(panel->title_);
        for (int k = 0; k < panels.size(); ++k) {
            if (panels[k] == panel)
                continue;
            QPushButton* tab = makeButton(panels[k]->accessibleName(), "tab");
            panel->titles_->insertWidget(first + k, tab);
            tabs_.insert(panels[k], tab);
            connect(tab, &QPushButton::clicked, this, [this, k] {
                chosen_ = true;
                setCurrentIndex(k);
            });
        }
    }
}

void PanelStack::setOffered(otlab::Panel* panel, bool offered)
{
    for (QWidget* tab : tabs_.values(panel))
        tab->setVisible(offered);
    if (!offered && currentWidget() == panel) {
        chosen_ = false;
        setCurrentIndex(0);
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
