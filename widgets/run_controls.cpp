#include "widgets/run_controls.h"

#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QAction>
#include <QGridLayout>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>
#include <array>

namespace otlab {

namespace {
constexpr std::array<double, 10> paces{1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 0};
} // namespace

RunControls::RunControls(const QString& verb)
    : run_(makeAction(this, "&" + verb, "play", Qt::CTRL | Qt::Key_R)),
      pause_(makeAction(this, "&Pause", "pause", Qt::CTRL | Qt::Key_P)),
      step_(makeAction(this, "St&ep", "step", Qt::Key_F10)),
      stop_(makeAction(this, "&Stop", "stop", Qt::Key_Escape)), pace_(new QSlider(Qt::Horizontal)),
      paceLabel_(makeLabel("full speed", "muted"))
{
    QPushButton* run = makeButton(verb, "primary");
    run->setIcon(icon("play", Qt::white));
    run->setIconSize({14, 14});
    run->setToolTip(run_->toolTip());
    pause_->setCheckable(true);
    pace_->setRange(0, paces.size() - 1);
    pace_->setPageStep(1);
    pace_->setValue(pace_->maximum());
    pace_->setAccessibleName("Pace");
    pace_->setToolTip(plainToolTip(
        "Slows a run, in iterations per second, so that it can be watched. Waiting is not counted as solver time."));
    paceLabel_->setMinimumWidth(fontMetrics().horizontalAdvance("10000 per s") + 2);
    paceLabel_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);

    auto* buttons = new QHBoxLayout;
    buttons->setSpacing(4);
    buttons->addWidget(run, 1);
    for (QAction* action : {pause_, step_, stop_}) {
        QToolButton* button = makeToolButton(action);
        button->setIconSize({19, 19});
        buttons->addWidget(button);
    }
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addLayout(buttons, 0, 0, 1, 3);
    layout->addWidget(makeLabel("Pace", "muted"), 1, 0);
    layout->addWidget(pace_, 1, 1);
    layout->addWidget(paceLabel_, 1, 2);

    connect(run, &QPushButton::clicked, run_, &QAction::trigger);
    connect(run_, &QAction::triggered, this, [this] {
        if (pause_->isChecked())
            pause_->trigger();
        else
            emit runRequested();
    });
    connect(pause_, &QAction::triggered, this, &RunControls::pauseChanged);
    connect(pause_, &QAction::toggled, run, [=](bool paused) { run->setText(paused ? "Resume" : verb); });
    connect(step_, &QAction::triggered, this, &RunControls::stepRequested);
    connect(stop_, &QAction::triggered, this, &RunControls::stopRequested);
    connect(pace_, &QSlider::valueChanged, this, [this] {
        paceLabel_->setText(pace() > 0 ? QString("%1 per s").arg(pace()) : "full speed");
        emit paceChanged(pace());
    });
    setState(false, false);
}

void RunControls::setState(bool busy, bool paused)
{
    pause_->setEnabled(busy);
    pause_->setChecked(busy && paused);
    stop_->setEnabled(busy);
}

double RunControls::pace() const
{
    return paces.at(pace_->value());
}

void RunControls::setPace(double pace)
{
    pace_->setValue(static_cast<int>(std::ranges::find(paces, pace) - paces.begin()));
}

} // namespace otlab
