#include "widgets/notice.h"

#include "widgets/parts.h"

#include <QAction>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>
#include <QToolButton>

namespace otlab {

Notice::Notice() : text_(makeLabel({}, nullptr, true)), remedy_(makeButton({}, "link"))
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
    layout->addWidget(remedy_, 1, 0, Qt::AlignLeft);
    layout->setColumnStretch(0, 1);

    connect(dismiss, &QAction::triggered, this, &Notice::clear);
    connect(remedy_, &QPushButton::clicked, this, [this] {
        const auto act = act_; // acting may replace this very notice
        act();
    });
    hide();
}

void Notice::inform(const QString& text, const QString& remedy, std::function<void()> act)
{
    setStyleFlag(this, "fault", false);
    text_->setText(text);
    remedy_->setText(remedy);
    remedy_->setVisible(!remedy.isEmpty());
    act_ = std::move(act);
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
