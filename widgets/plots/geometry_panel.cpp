#include "widgets/plots/geometry_panel.h"

#include "widgets/forms/slider_field.h"
#include "widgets/parts.h"
#include "widgets/plots/geometry.h"
#include "widgets/theme.h"

#include <QMenu>
#include <QToolButton>

namespace otlab {

GeometryPanel::GeometryPanel()
    : Panel("Geometry"), plot_(new ScenePlot("Geometry")),
      time_(new SliderField("Time", "Moves the mass along the plan, from the source at 0 to the target at 1.",
                            1, [](double t) { return "t = " + QString::number(t, 'f', 2); })),
      play_(makeAction(this, "Move the mass", "play")), menu_(new QMenu(this))
{
    plot_->setPlaceholder("Choose a source and a target.");
    time_->setFixedWidth(190);
    time_->setValue(0.5);
    addControl(makeToolButton(play_));
    addControl(time_);
    addControl(makeMenuButton(menu_, "Geometry options"));
    addBody(plot_);

    animation_.setStartValue(0.0);
    animation_.setEndValue(1.0);
    animation_.setDuration(2500);
    animation_.setEasingCurve(QEasingCurve::InOutSine);
    connect(&animation_, &QVariantAnimation::valueChanged, this, [this](const QVariant& t) {
        time_->setValue(t.toDouble());
        redraw(true);
    });
    connect(&animation_, &QVariantAnimation::stateChanged, this, [this](QAbstractAnimation::State state) {
        play_->setIcon(icon(state == QAbstractAnimation::Running ? "pause" : "play"));
    });
    connect(play_, &QAction::triggered, this, [this] {
        if (animation_.state() == QAbstractAnimation::Running)
            animation_.pause();
        else
            animation_.start();
    });
    connect(time_, &SliderField::changed, this, [this] {
        animation_.stop();
        redraw(true);
    });
    redraw(false);
}

void GeometryPanel::setMotion(std::shared_ptr<const Motion> motion)
{
    const bool sameSubject = motion && motion_ && motion->chart == motion_->chart;
    motion_ = std::move(motion);
    redraw(sameSubject);
}

void GeometryPanel::redraw(bool sameSubject)
{
    const bool movable = motion_ && !motion_->parcels.empty();
    play_->setEnabled(movable);
    time_->setEnabled(movable);
    plot_->setScene(motion_ ? geometryAt(*motion_, time_->value()) : Scene(), sameSubject);
}

void GeometryPanel::hideEvent(QHideEvent* /*event*/)
{
    animation_.stop();
}

} // namespace otlab
