#include "widgets/replay_bar.h"

#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QAction>
#include <QHBoxLayout>
#include <QSlider>
#include <QToolButton>

namespace otlab {

ReplayBar::ReplayBar()
    : play_(makeAction(this, "Replay the run", "play")), position_(new QSlider(Qt::Horizontal))
{
    position_->setAccessibleName("Replay");
    position_->setToolTip(plainToolTip("Shows the plan as it was at an earlier iteration."));
    position_->setPageStep(5);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 0, 8, 0);
    layout->addWidget(makeToolButton(play_));
    layout->addWidget(makeLabel("Replay", "muted"));
    layout->addWidget(position_, 1);

    connect(position_, &QSlider::valueChanged, this, &ReplayBar::moved);
    connect(position_, &QSlider::sliderPressed, this, [this] { setPlaying(false); });
    connect(play_, &QAction::triggered, this, [this] {
        if (position_->value() == position_->maximum())
            position_->setValue(0);
        setPlaying(!clock_.isActive());
    });
    connect(&clock_, &QTimer::timeout, this, [this] {
        position_->setValue(position_->value() + 1);
        if (position_->value() == position_->maximum())
            setPlaying(false);
    });
    setSnapshots(0);
}

void ReplayBar::setSnapshots(int count)
{
    const QSignalBlocker quiet(position_);
    if (clock_.isActive())
        setPlaying(false);
    position_->setRange(0, count);
    position_->setValue(count);
    setEnabled(count > 0);
}

void ReplayBar::setPlaying(bool playing)
{
    play_->setIcon(icon(playing ? "pause" : "play"));
    if (playing)
        clock_.start(std::clamp(4000 / position_->maximum(), 50, 500));
    else
        clock_.stop();
}

} // namespace otlab
