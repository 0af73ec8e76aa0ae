#pragma once

#include "picture/chart.h"
#include "widgets/plots/plot.h"

namespace otlab {

/// The point of one side that is under the mouse, or -1, and how many pixels off it is. On a line it is
/// the nearest, at any height.
std::pair<Index, double> nearestPoint(const Plot& plot, const Chart& chart, const ChartSide& side,
                                      QPointF pixel);

/// One stroke of the mouse on a measure: it paints a histogram, or drags, adds or removes a point.
class MeasureEdit {
public:
    /// How to edit this chart, or nothing if it cannot be.
    static QString helpFor(const Chart& chart);
    /// For a press or a double click. Nothing if that edits nothing.
    static std::optional<MeasureEdit> begin(const Plot& plot, const Chart& chart, const Pointer& pointer);

    /// For that same event and each drag after it. Returns whether the measure changed.
    bool follow(const Pointer& pointer);

    bool isSource = true;
    bool hasChanged = false;
    Measure measure;

private:
    bool paint(QPointF at);
    void remove();

    Index point_ = -1; ///< none while painting
    bool isNew_ = false;
    bool isMap_ = false;
    Index across_ = 0;
    double weightPerHeight_ = 1;
    QPointF last_;
};

} // namespace otlab
