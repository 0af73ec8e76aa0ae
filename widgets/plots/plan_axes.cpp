#include "widgets/plots/plan_axes.h"

#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/plots/geometry.h"
#include "widgets/theme.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

/// Marks the places by the points' labels if all of them fit in `pixels`, and else by number. Returns which.
bool tickByLabels(QCPAxis& axis, const Measure& measure, const ChartSide& side, double pixels)
{
    const QFontMetrics font(axis.tickLabelFont());
    const double each = pixels / double(measure.size());
    axis.setTickLabelRotation(0);
    if (measure.labels.empty() || each < font.height() || axis.parentPlot()->viewport().width() < 240) {
        const auto numbers = QSharedPointer<QCPAxisTickerFixed>::create();
        numbers->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
        numbers->setTickCount(pixels < 200 ? 2 : 4);
        axis.setTicker(numbers);
        return false;
    }
    const int widest = axis.parentPlot()->viewport().width() / 4;
    const auto labels = QSharedPointer<QCPAxisTickerText>::create();
    for (Index place = 0; place < measure.size(); ++place) {
        const QString label =
            font.elidedText(toQt(measure.labels[side.order[place]]).simplified(), Qt::ElideRight, widest);
        labels->addTick(double(place), label);
        if (axis.orientation() == Qt::Horizontal && font.horizontalAdvance(label) > each)
            axis.setTickLabelRotation(each < 1.4 * font.height() ? -70 : -40);
    }
    axis.setTicker(labels);
    return true;
}

/// Marks round positions, at the places where they fall among the sorted points.
void tickByPositions(QCPAxis& axis, const ChartSide& side, double pixels)
{
    const auto positionOf = [&](Index i) { return side.x[i]; };
    const auto positionAt = [&](double place) {
        return positionOf(side.order[std::clamp<Index>(std::llround(place), 0, std::ssize(side.order) - 1)]);
    };
    QCPAxisTicker round;
    round.setTickCount(4);
    QVector<double> positions;
    round.generate({positionAt(axis.range().lower), positionAt(axis.range().upper)}, {}, 'g', 6, positions,
                   nullptr, nullptr);
    const auto ticks = QSharedPointer<QCPAxisTickerText>::create();
    const QFontMetrics font(axis.tickLabelFont());
    double last = -HUGE_VAL;
    for (const double position : positions) {
        const auto after = std::ranges::lower_bound(side.order, position, {}, positionOf);
        if (after == side.order.end())
            continue;
        const double step = after == side.order.begin() ? 0 : positionOf(*after) - positionOf(after[-1]);
        const double place =
            double(after - side.order.begin()) - (step > 0 ? (positionOf(*after) - position) / step : 0);
        const QString label = toQt(typeset(position, 7));
        const int room =
            axis.orientation() == Qt::Horizontal ? font.horizontalAdvance(label) + 20 : font.height();
        if (place - last > axis.range().size() * std::max(1.0 / 9, room / pixels)) {
            ticks->addTick(place, label);
            last = place;
        }
    }
    axis.setTicker(ticks);
}

} // namespace

void markPlanAxis(QCPAxis& axis, const QString& role, const Chart& chart, double pixels)
{
    const bool isSource = axis.orientation() == Qt::Vertical;
    const Measure& measure = isSource ? chart.problem->source : chart.problem->target;
    const ChartSide& side = isSource ? chart.source : chart.target;
    if (tickByLabels(axis, measure, side, pixels)) {
        axis.setLabel(role);
    } else if (measure.dimension == 1 && std::ranges::min(side.x) < std::ranges::max(side.x)) {
        tickByPositions(axis, side, pixels);
        axis.setLabel(role + " " + axisTitle(measure, 0, "position"));
    } else {
        axis.setLabel(role + (!chart.reordered            ? ""
                              : !isSource && pixels > 210 ? ", by rank along the main axis"
                                                          : ", by rank"));
    }
}

} // namespace otlab
