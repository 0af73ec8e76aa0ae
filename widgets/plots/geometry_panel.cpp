#include "widgets/plots/geometry_panel.h"

#include "widgets/forms/slider_field.h"
#include "widgets/parts.h"
#include "widgets/plots/geometry.h"
#include "widgets/theme.h"

#include <QMenu>
#include <QToolButton>

namespace otlab {

GeometryPanel::GeometryPanel()
    : Panel("Geometry"), help_(makeLabel({}, "hint", true)), plot_(new ScenePlot("Geometry")),
      time_(new SliderField("Time", "Moves the mass along the plan, from the source at 0 to the target at 1.",
                            1, [](double t) { return "t = " + QString::number(t, 'f', 2); })),
      play_(makeAction(this, "Move the mass", "play")), menu_(new QMenu(this))
{
    plot_->setPlaceholder("The data appear here, once there is a problem to solve.");
    time_->setMinimumWidth(110);
    time_->setValue(0.5);
    addControl(makeToolButton(play_));
    addControl(time_);
    addControl(makeMenuButton(menu_, "Geometry options"));
    addBody(plot_);
    addBody(help_, false);
    plot_->setPointerHandler([this](const Pointer& pointer) { return point(pointer); });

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
    showHelp();
}

void GeometryPanel::setMotion(std::shared_ptr<const Motion> motion)
{
    const bool sameSubject = motion && motion_ && motion->chart == motion_->chart;
    motion_ = std::move(motion);
    turn();
    redraw(sameSubject || (motion_ && edit_));
    showHelp();
}

void GeometryPanel::turn()
{
    seen_ = motion_;
    if (motion_ && !motion_->chart->source.z.empty() && !angles_.isNull())
        seen_ = std::make_shared<Motion>(Motion{
            std::make_shared<Chart>(motion_->chart->turned(angles_.x(), angles_.y())), motion_->parcels});
    plot_->setFilm(seen_ && !seen_->parcels.empty() ? [motion = seen_](double t) { return filmOf(motion)(t); }
                                                    : std::function<Scene(double)>());
}

void GeometryPanel::setEditable(bool editable)
{
    editable_ = editable;
    edit_.reset();
    showHelp();
}

void GeometryPanel::showHelp()
{
    const QString text = !motion_                            ? ""
                         : !motion_->chart->source.z.empty() ? "Drag to turn the points."
                         : editable_                         ? MeasureEdit::helpFor(*motion_->chart)
                                                             : "";
    help_->setText(text);
    help_->setVisible(!text.isEmpty());
}

void GeometryPanel::setHighlight(Index source)
{
    highlight_ = source;
    plot_->setHighlight(seen_ ? routesOf(*seen_, source, plot_->picturePlaces())
                              : std::vector<Scene::Link>());
}

Index GeometryPanel::sourceUnder(const Pointer& pointer) const
{
    const Chart& chart = *seen_->chart;
    if (chart.style != Chart::Style::Images)
        return nearestPoint(*plot_, chart, chart.source, pointer.pixel).first;
    const QRectF place = plot_->picturePlaces().at(0);
    const Measure& grid = chart.problem->source;
    const auto cellAt = [](double share, Index count) {
        return std::min(count - 1, static_cast<Index>(share * double(count)));
    };
    return place.contains(pointer.at)
               ? cellAt((place.bottom() - pointer.at.y()) / place.height(), grid.gridRows) * grid.gridCols +
                     cellAt((pointer.at.x() - place.left()) / place.width(), grid.gridCols)
               : -1;
}

bool GeometryPanel::point(const Pointer& pointer)
{
    using enum Pointer::Act;
    if (!seen_)
        return false;
    const QPointF step = pointer.pixel - std::exchange(lastPixel_, pointer.pixel);
    if (pointer.act == Hover || pointer.act == Leave) {
        emit hovered(pointer.inside ? sourceUnder(pointer) : -1);
        return false;
    }
    if (!seen_->chart->source.z.empty()) {
        if (pointer.act == Drag) {
            angles_ += 0.01 * step;
            turn();
            redraw(true);
        }
        return pointer.act == Press;
    }
    const bool begins = pointer.act == Press || pointer.act == DoubleClick;
    if (begins)
        edit_ =
            editable_ && pointer.inside ? MeasureEdit::begin(*plot_, *seen_->chart, pointer) : std::nullopt;
    if (edit_ && pointer.act != Release && edit_->follow(pointer)) {
        MeasureEdit& edit = *edit_;
        emit hovered(-1);
        emit edited(edit.isSource, edit.measure, !std::exchange(edit.hasChanged, true));
    }
    return edit_.has_value();
}

void GeometryPanel::redraw(bool sameSubject)
{
    const bool movable = motion_ && !motion_->parcels.empty();
    play_->setEnabled(movable);
    time_->setEnabled(movable);
    plot_->setScene(seen_ ? geometryAt(*seen_, time_->value()) : Scene(), sameSubject);
    setHighlight(highlight_);
}

void GeometryPanel::hideEvent(QHideEvent* /*event*/)
{
    animation_.stop();
}

} // namespace otlab
