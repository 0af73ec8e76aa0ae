#include "widgets/plots/legend_place.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

/// Points along the curves, some pixels apart.
QList<QPoint> inkOf(const QCustomPlot& plot)
{
    QList<QPoint> ink;
    for (int k = 0; k < plot.graphCount(); ++k) {
        const QCPGraph& graph = *plot.graph(k);
        const int stride = 1 + graph.dataCount() / 60;
        for (int from = 0; from < graph.dataCount(); from += stride) {
            const QLineF segment(graph.dataPixelPosition(from),
                                 graph.dataPixelPosition(std::min(from + stride, graph.dataCount() - 1)));
            if (!(segment.length() < 4000 && segment.p1().manhattanLength() < 1e6))
                continue;
            const int points = 1 + static_cast<int>(segment.length() / 8);
            for (int step = 1; step <= points; ++step)
                ink << segment.pointAt(double(step) / points).toPoint();
        }
    }
    return ink;
}

QSize wrapLegend(QCPLegend& legend, int columns)
{
    legend.setWrap(columns);
    legend.setFillOrder(QCPLayoutGrid::foColumnsFirst, true);
    return legend.minimumOuterSizeHint();
}

constexpr auto placeProperty = "legendPlace";

} // namespace

bool arrangeLegend(QCustomPlot& plot, LegendPlace place)
{
    using enum LegendPlace;
    QCPLegend& legend = *plot.legend;
    QCPAxisRect& area = *plot.axisRect();
    const QSize room = plot.viewport().size();
    const int count = legend.itemCount();
    legend.setMargins({2, 0, 2, 2});
    legend.setColumnSpacing(10);
    const QSize column = wrapLegend(legend, 1);
    QSize rows = column;
    for (int columns = std::min(count, 6); columns > 0 && place != Right && place != Inside; --columns) {
        rows = wrapLegend(legend, columns);
        if (rows.width() <= room.width() - 8)
            break;
    }
    if (place == Auto) {
        const double above = double(rows.height()) / room.height();
        const double right = column.height() < room.height() - 6 ? double(column.width()) / room.width() : 1;
        place = std::min(1.5 * above, right) > 0.42 ? None : 1.5 * above <= right ? Above : Right;
    }
    place = count == 0 ? None : place;
    if (place == Right)
        wrapLegend(legend, 1);
    area.setMinimumMargins(
        {4, place == Above ? rows.height() + 5 : 8, place == Right ? column.width() + 12 : 14, 2});
    area.insetLayout()->setMargins({8, 8, 8, 8});
    legend.setVisible(place != None);
    legend.setProperty(placeProperty, static_cast<int>(place));
    return place != None;
}

void placeLegend(QCustomPlot& plot)
{
    QCPLegend& legend = *plot.legend;
    QCPLayoutInset& inset = *plot.axisRect()->insetLayout();
    if (!legend.visible())
        return;
    if (const auto place = static_cast<LegendPlace>(legend.property(placeProperty).toInt());
        place != LegendPlace::Inside) {
        const QSize size = legend.minimumOuterSizeHint();
        const QRect area = plot.axisRect()->rect();
        const int left = std::max(
            2, std::min(area.center().x() - size.width() / 2, plot.viewport().width() - size.width() - 2));
        legend.setOuterRect(
            {place == LegendPlace::Above ? QPoint(left, 1) : QPoint(area.right() + 10, 3), size});
        legend.update(QCPLayoutElement::upLayout);
        return;
    }
    const QList<QPoint> ink = inkOf(plot);
    const auto covered = [&](Qt::Alignment place) {
        const QRect box =
            QStyle::alignedRect(Qt::LeftToRight, place, plot.legend->outerRect().size(), inset.rect());
        return std::ranges::count_if(ink, [&](QPoint point) { return box.contains(point); });
    };
    const Qt::Alignment best = std::ranges::min(
        {Qt::AlignTop | Qt::AlignRight, Qt::AlignBottom | Qt::AlignLeft, Qt::AlignVCenter | Qt::AlignRight,
         Qt::AlignBottom | Qt::AlignRight, Qt::AlignTop | Qt::AlignLeft},
        {}, covered);
    if (covered(inset.insetAlignment(0)) > covered(best) + 2) {
        inset.setInsetAlignment(0, best);
        inset.update(QCPLayoutElement::upLayout);
    }
}

} // namespace otlab
