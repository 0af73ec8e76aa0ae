#include "widgets/notice.h"

#include "widgets/parts.h"

#include <QAction>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>
#include <QToolButton>

namespace otlab {

Notice::Notice() : text_(makeLabel({}, nullptr, true)), remedies_(new QVBoxLayout)
{
    setObjectName("notice");
    QAction* dismiss = makeAction(this, "Dismiss", "close");
    QToolButton* close = makeToolButton(dismiss);
    close->setIconSize({11, 11});
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(9, 5, 3, 6);
    layout->setSpacing(1);
    layout->addWidget(text_, 0, 0);
    layout->addWidget(close, 0, 1, Qt::AlignTop);
    layout->addLayout(remedies_, 1, 0, 1, 2);
    layout->setColumnStretch(0, 1);

    connect(dismiss, &QAction::triggered, this, &Notice::clear);
    hide();
}

void Notice::inform(const QString& text, const QString& remedy, std::function<void()> act)
{
    QList<Remedy> remedies;
    if (!remedy.isEmpty())
        remedies.emplace_back(Remedy{remedy, std::move(act)});
    inform(text, remedies);
}

void Notice::inform(const QString& text, const QList<Remedy>& remedies)
{
    setStyleFlag(this, "fault", false);
    text_->setText(text);
    while (const std::unique_ptr<QLayoutItem> earlier{remedies_->takeAt(0)}) {
        earlier->widget()->hide();
        earlier->widget()->deleteLater(); // its own click may be what replaces it
    }
    for (const auto& [label, act] : text.isEmpty() ? QList<Remedy>() : remedies) {
        QPushButton* button = makeButton(label, "link");
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(button, &QPushButton::clicked, this, act);
        remedies_->addWidget(button);
        button->show();
    }
    setVisible(!text.isEmpty());
}

void Notice::complain(const QString& text, const QString& remedy, std::function<void()> act)
{
    // A zero-width space lets a long path wrap.
    inform(asSentence(text).replace('/', "/\u200b"), remedy, std::move(act));
    setStyleFlag(this, "fault", true);
    QTimer::singleShot(0, this, [this] {
        for (QWidget* above = parentWidget(); above; above = above->parentWidget()) {
            if (auto* scroller = qobject_cast<QScrollArea*>(above))
                scroller->ensureWidgetVisible(this, 0, 8);
        }
    });
}

QString Notice::text() const
{
    return text_->text().remove(QChar(0x200b));
}

} // namespace otlab
