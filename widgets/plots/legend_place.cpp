#include "widgets/plots/legend_place.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

/// Points on the curves, evenly spaced across the plot.
QList<QPoint> inkOf(const QCustomPlot& plot)
{
    QList<QPoint> ink;
    const QRect area = plot.axisRect()->rect();
    for (int k = 0; k < plot.graphCount(); ++k) {
        const QCPGraph& graph = *plot.graph(k);
        for (int x = area.left(); x < area.right() && graph.dataCount() > 1; x += 8) {
            const double key = plot.xAxis->pixelToCoord(x);
            const int left = graph.findBegin(key);
            if (key < graph.dataMainKey(0) || left + 1 >= graph.dataCount())
                continue;
            const QLineF segment(graph.dataPixelPosition(left), graph.dataPixelPosition(left + 1));
            if (const double y = segment.pointAt((x - segment.x1()) / segment.dx()).y(); std::abs(y) < 1e6)
                ink.append({x, qRound(y)});
        }
    }
    return ink;
}

} // namespace

void placeLegend(QCustomPlot& plot)
{
    if (!plot.legend->visible())
        return;
    QCPLayoutInset& inset = *plot.axisRect()->insetLayout();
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
    if (covered(inset.insetAlignment(0)) > covered(best) + 4) {
        inset.setInsetAlignment(0, best);
        inset.update(QCPLayoutElement::upLayout);
    }
}

} // namespace otlab
