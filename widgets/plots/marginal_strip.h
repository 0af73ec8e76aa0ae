#pragma once

#include "picture/chart.h"

#include <QRectF>

class QColor;
class QPainter;

namespace otlab {

struct Theme;

/// One marginal of a plan, along an edge of its heatmap: the wanted masses as a filled curve and
/// the present ones as a line. For an unbalanced problem, mass that was created is filled in green
/// and mass that was destroyed is hatched.
struct MarginalStrip {
    void paint(QPainter& painter, const QRectF& area, const Theme& theme, const QColor& color) const;

    const ChartSide& side;
    const std::vector<double>& present;
    Qt::Orientation along;
    double from; ///< the range of places in view
    double to;
    bool unbalanced;
};

} // namespace otlab
