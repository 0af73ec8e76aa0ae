#include "widgets/plots/measure_edit.h"

#include <algorithm>
#include <cmath>

namespace otlab {

namespace {

bool isPaintable(const Measure& measure)
{
    return measure.layout == Measure::Layout::Histogram && measure.size() <= 2001;
}

bool hasMovablePoints(const Chart& chart)
{
    return chart.style == Chart::Style::Points && !chart.projected && !chart.problem->costs &&
           chart.problem->source.layout == Measure::Layout::Points &&
           chart.problem->target.layout == Measure::Layout::Points;
}

} // namespace

std::pair<Index, double> nearestPoint(const Plot& plot, const Chart& chart, const ChartSide& side,
                                      QPointF pixel)
{
    const bool onLine = chart.style == Chart::Style::Curves;
    std::pair<Index, double> nearest{-1, onLine ? 40 : 10};
    for (Index k = 0; k < std::ssize(side.x); k += 1 + std::ssize(side.x) / 100'000) {
        const QPointF off = plot.pixelOf({side.x[k], side.y[k]}) - pixel;
        if (const double distance = std::abs(off.x()) + (onLine ? 0 : std::abs(off.y()));
            distance < nearest.second)
            nearest = {k, distance};
    }
    return nearest;
}

QString MeasureEdit::helpFor(const Chart& chart)
{
    if (hasMovablePoints(chart))
        return "Drag a point; double-click removes it. Ctrl+click adds a source, Shift+click a target.";
    return chart.style == Chart::Style::Curves && isPaintable(chart.problem->source)
               ? "Drag to paint the source; with Shift, the target."
               : "";
}

std::optional<MeasureEdit> MeasureEdit::begin(const Plot& plot, const Chart& chart, const Pointer& pointer)
{
    const bool adds = pointer.modifiers.testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier);
    MeasureEdit edit;
    edit.isSource = !pointer.modifiers.testFlag(Qt::ShiftModifier);
    edit.last_ = pointer.at;
    if (hasMovablePoints(chart) && !adds) {
        const auto source = nearestPoint(plot, chart, chart.source, pointer.pixel);
        const auto target = nearestPoint(plot, chart, chart.target, pointer.pixel);
        edit.isSource = source.second <= target.second;
        edit.point_ = (edit.isSource ? source : target).first;
    }
    const Measure& measure = edit.isSource ? chart.problem->source : chart.problem->target;
    const bool isPress = pointer.act == Pointer::Act::Press;
    if (hasMovablePoints(chart) ? edit.point_ < 0 && !(adds && isPress)
                                : chart.style != Chart::Style::Curves || !isPaintable(measure) || !isPress)
        return std::nullopt;
    edit.measure = measure;
    edit.isMap_ = chart.isMap;
    edit.across_ = chart.horizontalAxis(measure);
    edit.weightPerHeight_ = describe(chart.problem->kind).keepsMasses ? 1 : measure.total();
    if (hasMovablePoints(chart) && adds) {
        edit.point_ = measure.size();
        edit.isNew_ = true;
        edit.measure.weights.push_back(measure.total() / double(measure.size()));
        edit.measure.positions.resize(2 * edit.measure.weights.size());
        if (!measure.labels.empty())
            edit.measure.labels.push_back("New " + std::to_string(edit.measure.size()));
    }
    return edit;
}

bool MeasureEdit::follow(const Pointer& pointer)
{
    if (point_ < 0)
        return pointer.act == Pointer::Act::Drag && paint(pointer.at);
    if (pointer.act == Pointer::Act::DoubleClick) {
        if (measure.total() <= measure.weights[point_])
            return false;
        remove();
        return true;
    }
    if (pointer.act == Pointer::Act::Press && !isNew_)
        return false;
    measure.positions[2 * point_ + across_] = isMap_ ? std::remainder(pointer.at.x(), 360) : pointer.at.x();
    measure.positions[2 * point_ + 1 - across_] =
        isMap_ ? std::clamp(pointer.at.y(), -90.0, 90.0) : pointer.at.y();
    return true;
}

/// Every bin since the last event gets the height of the line between the two, and so does the nearest.
bool MeasureEdit::paint(QPointF at)
{
    const QPointF from = std::exchange(last_, at);
    const std::vector<double> before = measure.weights;
    const auto nearest =
        std::ranges::min_element(measure.positions, {}, [&](double x) { return std::abs(x - at.x()); });
    for (Index k = 0; k < measure.size(); ++k) {
        const double along =
            &measure.positions[k] == &*nearest ? 1 : (measure.positions[k] - from.x()) / (at.x() - from.x());
        if (along >= 0 && along <= 1)
            measure.weights[k] = weightPerHeight_ * std::max(0.0, std::lerp(from.y(), at.y(), along));
    }
    if (measure.total() == 0)
        measure.weights = before;
    return measure.weights != before;
}

void MeasureEdit::remove()
{
    measure.weights.erase(measure.weights.begin() + point_);
    measure.positions.erase(measure.positions.begin() + 2 * point_,
                            measure.positions.begin() + 2 * point_ + 2);
    if (!measure.labels.empty())
        measure.labels.erase(measure.labels.begin() + point_);
}

} // namespace otlab
