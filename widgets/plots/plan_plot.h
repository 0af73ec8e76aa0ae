#pragma once

#include "picture/plan_picture.h"
#include "widgets/plots/plot.h"

namespace otlab {

/// A plan as a heatmap, with the wanted and the present marginals along two edges.
class PlanPlot : public Plot {
    Q_OBJECT

public:
    PlanPlot();

    /// A picture without cells shows the placeholder.
    void setPicture(std::shared_ptr<const PlanPicture> picture);
    [[nodiscard]] const std::shared_ptr<const PlanPicture>& picture() const { return picture_; }
    void setLogarithmicColor(bool logarithmic);
    /// Puts it on another plot's color scale; 0 returns to its own.
    void setLargest(double largest);
    /// Only one of two plots on the same scale needs the bar.
    void setShowsColorBar(bool shown);

    /// What is under a point of the heatmap, in words.
    [[nodiscard]] QString describe(double row, double col) const;
    [[nodiscard]] PlotData plotData() const override;

signals:
    /// It needs a picture of this part at this size.
    void viewportChanged(const otlab::Viewport& viewport);

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] bool isEmpty() const override { return !picture_ || picture_->cells.empty(); }
    void rangesChanged() override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] double largest() const;
    void colorCells();
    void reportViewport();

    std::shared_ptr<const PlanPicture> picture_;
    QImage cells_;
    bool logarithmic_ = true;
    double sharedLargest_ = 0;
    QCPAxisRect* top_;
    QCPAxisRect* side_;
    QCPColorScale* bar_;
};

} // namespace otlab
