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

} // namespace

void setLegendBeside(QCustomPlot& plot, bool beside)
{
    constexpr int usualMargin = 15;
    QCPAxisRect& area = *plot.axisRect();
    const int right = beside ? plot.legend->minimumOuterSizeHint().width() + 6 : usualMargin;
    area.setMinimumMargins({usualMargin, usualMargin, right, usualMargin});
    area.insetLayout()->setMargins(beside ? QMargins() : QMargins(12, 12, 12, 12));
    area.insetLayout()->setInsetPlacement(0,
                                          beside ? QCPLayoutInset::ipFree : QCPLayoutInset::ipBorderAligned);
    area.insetLayout()->setInsetRect(0, {1.01, 0, 0, 0}); // it grows to its least size
}

void placeLegend(QCustomPlot& plot)
{
    QCPLayoutInset& inset = *plot.axisRect()->insetLayout();
    if (!plot.legend->visible() || inset.insetPlacement(0) == QCPLayoutInset::ipFree)
        return;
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
