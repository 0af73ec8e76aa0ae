#include "widgets/input_slot.h"

#include "widgets/parts.h"
#include "widgets/thumbnail.h"

#include <QDropEvent>
#include <QGridLayout>
#include <QMenu>
#include <QMimeData>
#include <QToolButton>

namespace otlab {

InputSlot::InputSlot(const QString& role, Size size)
    : thumbnail_(new Thumbnail), roleLabel_(makeLabel({}, "muted")),
      titleLabel_(new ElidedLabel("title", Qt::ElideMiddle)), descriptionLabel_(new ElidedLabel("muted")),
      menu_(new QMenu(this))
{
    setObjectName("inputSlot");
    setFocusPolicy(Qt::TabFocus);
    setAcceptDrops(true);
    setCursor(Qt::PointingHandCursor);
    thumbnail_->setFixedSize(size == Size::Small ? QSize(54, 38) : QSize(84, 56));
    clear();

    auto* names = new QHBoxLayout;
    names->setSpacing(5);
    names->addWidget(roleLabel_);
    auto* lines = new QVBoxLayout;
    lines->setSpacing(1);
    lines->addStretch();
    lines->addLayout(names);
    if (size == Size::Small)
        names->addWidget(titleLabel_, 1);
    else
        lines->addWidget(titleLabel_);
    lines->addWidget(descriptionLabel_);
    lines->addStretch();

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 4, 2, 4);
    layout->setSpacing(0);
    layout->addWidget(thumbnail_);
    layout->addSpacing(8);
    layout->addLayout(lines, 1);
    layout->addWidget(makeMenuButton(menu_, "More for this input"));
    setRole(role);
}

void InputSlot::setRole(const QString& role)
{
    roleLabel_->setText(role);
    setAccessibleName(role);
    setToolTip(role + ": click to choose a file, or drop one here");
}

void InputSlot::display(const QString& title, const QString& description, const Measure& measure,
                        const QColor& color)
{
    display(title, description, sketchOf(measure, color, thumbnail_->size() * 2));
}

void InputSlot::display(const QString& title, const QString& description, const QImage& picture)
{
    description_ = description;
    titleLabel_->setText(title);
    thumbnail_->setPicture(picture);
    setAccessibleDescription(title + ", " + description);
    setLoading(false);
}

void InputSlot::clear()
{
    display({}, "Click to choose, or drop a file", QImage());
}

void InputSlot::setLoading(bool loading)
{
    descriptionLabel_->setText(loading ? "Loading…" : description_);
}

QString InputSlot::title() const
{
    return titleLabel_->text();
}

void InputSlot::mouseReleaseEvent(QMouseEvent* event)
{
    if (event->button() == Qt::LeftButton && rect().contains(event->pos()))
        emit clicked();
    else if (event->button() == Qt::RightButton)
        menu_->popup(event->globalPosition().toPoint());
}

void InputSlot::keyPressEvent(QKeyEvent* event)
{
    if (event->key() == Qt::Key_Space || event->key() == Qt::Key_Return)
        emit clicked();
    else
        QFrame::keyPressEvent(event);
}

void InputSlot::dragEnterEvent(QDragEnterEvent* event)
{
    // Several files, or a workspace, are for the window.
    const QStringList files = localFilesIn(event->mimeData());
    event->setAccepted(files.size() == 1 && !files.front().endsWith(".otlab", Qt::CaseInsensitive));
    setStyleFlag(this, "dropping", event->isAccepted());
}

void InputSlot::dragLeaveEvent(QDragLeaveEvent* /*event*/)
{
    setStyleFlag(this, "dropping", false);
}

void InputSlot::dropEvent(QDropEvent* event)
{
    setStyleFlag(this, "dropping", false);
    event->acceptProposedAction();
    emit dropped(localFilesIn(event->mimeData()));
}

QStringList localFilesIn(const QMimeData* data)
{
    QStringList paths;
    for (const QUrl& url : data->urls()) {
        if (url.isLocalFile())
            paths << url.toLocalFile();
    }
    return paths;
}

} // namespace otlab
