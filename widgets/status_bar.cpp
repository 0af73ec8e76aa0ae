#include "widgets/status_bar.h"

#include "widgets/parts.h"

#include <QProgressBar>
#include <QPushButton>

namespace otlab {

StatusBar::StatusBar()
    : text_(new ElidedLabel("muted")), progress_(new QProgressBar), cancel_(makeButton("Cancel", "link"))
{
    text_->setObjectName("status");
    text_->setContentsMargins(10, 2, 0, 3);
    progress_->setFixedWidth(170);
    progress_->setTextVisible(false);
    progress_->setAccessibleName("Progress");
    setSizeGripEnabled(false);
    setContentsMargins(0, 0, 10, 0);
    addPermanentWidget(text_, 1);
    addPermanentWidget(cancel_);
    addPermanentWidget(progress_);
    connect(cancel_, &QPushButton::clicked, this, &StatusBar::cancelled);
}

void StatusBar::display(const QString& text, std::optional<double> progress)
{
    text_->setText(text);
    cancel_->hide();
    progress_->setVisible(progress.has_value());
    progress_->setRange(0, 1000);
    progress_->setValue(qRound(1000 * progress.value_or(0)));
}

void StatusBar::displayWaiting(const QString& text)
{
    text_->setText(text);
    cancel_->show();
    progress_->show();
    progress_->setRange(0, 0);
}

} // namespace otlab
