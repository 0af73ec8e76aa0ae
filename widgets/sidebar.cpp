#include "widgets/sidebar.h"

#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QScrollArea>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

Sidebar::Sidebar() : content_(new QVBoxLayout), footer_(new QVBoxLayout)
{
    setObjectName("sidebar");
    setFixedWidth(std::max(284, fontMetrics().averageCharWidth() * 42));

    auto* inside = new QWidget;
    inside->setObjectName("sidebarContent");
    inside->setLayout(content_);
    content_->setContentsMargins(12, 8, 12, 8);
    content_->setSpacing(5);
    content_->addStretch(1);
    auto* scroller = new QScrollArea;
    scroller->setWidget(inside);
    scroller->setWidgetResizable(true);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

    auto* below = new QFrame;
    below->setObjectName("sidebarFooter");
    below->setLayout(footer_);
    footer_->setContentsMargins(12, 9, 12, 9);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(scroller, 1);
    layout->addWidget(below);
}

void Sidebar::add(QWidget* widget, bool stretches)
{
    content_->insertWidget(content_->count() - 1, widget, stretches ? 1000 : 0);
}

void Sidebar::addHeading(const QString& title, QWidget* control)
{
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, content_->count() > 1 ? 6 : 0, 0, 0);
    layout->addWidget(makeLabel(title, "heading"), 1);
    if (control)
        layout->addWidget(control);
    add(row);
}

QWidget* Sidebar::addFold(const QString& title, QWidget* body, bool open)
{
    auto* toggle = new QToolButton;
    toggle->setText(title);
    toggle->setProperty("role", "heading");
    toggle->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    toggle->setIconSize({12, 12});
    toggle->setCheckable(true);
    QWidget* both = stackIn(new QWidget, {toggle, body}, content_->spacing());
    both->setContentsMargins(0, 4, 0, 0);
    add(both);
    const auto unfold = [=](bool shown) {
        toggle->setIcon(icon(shown ? "down" : "right"));
        body->setVisible(shown);
    };
    toggle->setChecked(open);
    unfold(open);
    connect(toggle, &QToolButton::toggled, this, unfold);
    return both;
}

void Sidebar::addToFooter(QWidget* widget)
{
    footer_->addWidget(widget);
}

} // namespace otlab
