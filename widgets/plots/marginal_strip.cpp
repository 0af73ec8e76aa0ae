#include "widgets/plots/marginal_strip.h"

#include "widgets/theme.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace otlab {

void MarginalStrip::paint(QPainter& painter, const QRectF& area, const Theme& theme,
                          const QColor& color) const
{
    const bool horizontal = along == Qt::Horizontal;
    const double length = horizontal ? area.width() : area.height();
    const Index first = std::clamp<Index>(std::llround(from), 0, std::ssize(side.order) - 1);
    const Index count = std::clamp<Index>(std::llround(to) - first + 1, 1, std::ssize(side.order) - first);
    const Index bars = std::clamp<Index>(std::llround(length / 2), 1, count);

    std::vector<double> wantedBars(bars);
    std::vector<double> presentBars(bars);
    const auto startOf = [&](Index bar) { return first + bar * count / bars; };
    for (Index bar = 0; bar < bars; ++bar) {
        for (Index place = startOf(bar); place < startOf(bar + 1); ++place) {
            wantedBars[bar] += side.masses[side.order[place]] / double(startOf(bar + 1) - startOf(bar));
            presentBars[bar] += present[side.order[place]] / double(startOf(bar + 1) - startOf(bar));
        }
    }
    const double tallest = 1.06 * std::max(std::ranges::max(wantedBars), std::ranges::max(presentBars));
    const auto pointAt = [&](Index bar, double mass) {
        const double share = (double(startOf(bar)) - 0.5 - from) / (to - from);
        const double height = tallest > 0 ? mass / tallest : 0;
        return horizontal
                   ? QPointF(area.left() + share * area.width(), area.bottom() - height * area.height())
                   : QPointF(area.left() + height * area.width(), area.top() + share * area.height());
    };
    // One shape, as rectangles side by side show their seams in a PDF.
    const auto fill = [&](const QBrush& brush, const auto& low, const auto& high) {
        QPolygonF shape;
        for (Index bar = 0; bar < bars; ++bar)
            shape << pointAt(bar, std::max(low(bar), high(bar)))
                  << pointAt(bar + 1, std::max(low(bar), high(bar)));
        for (Index bar = bars - 1; bar >= 0; --bar)
            shape << pointAt(bar + 1, low(bar)) << pointAt(bar, low(bar));
        painter.setPen(Qt::NoPen);
        painter.setBrush(brush);
        painter.drawPolygon(shape);
    };
    const auto nothing = [](Index /*bar*/) { return 0.0; };
    const auto wanted = [&](Index bar) { return wantedBars[bar]; };
    const auto actual = [&](Index bar) { return presentBars[bar]; };

    painter.setRenderHint(QPainter::Antialiasing, false);
    fill(withAlpha(color, unbalanced ? 45 : 130), nothing, wanted);
    if (unbalanced) {
        fill(withAlpha(color, 130), nothing, [&](Index bar) { return std::min(wanted(bar), actual(bar)); });
        fill(QBrush(color, Qt::BDiagPattern), actual, wanted);
        fill(withAlpha(theme.moving, 190), wanted, actual);
    }
    QPolygonF line;
    for (Index bar = 0; bar < bars; ++bar) {
        if (bars < 60)
            line << pointAt(bar, actual(bar)) << pointAt(bar + 1, actual(bar));
        else
            line << (pointAt(bar, actual(bar)) + pointAt(bar + 1, actual(bar))) / 2;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(withAlpha(theme.text, 190), 0.8, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
    painter.drawPolyline(line);
}

} // namespace otlab
