#pragma once

#include "picture/plan_picture.h"
#include "widgets/plots/plot.h"

namespace otlab {

/// A plan as a heatmap, with the wanted and the present marginals along two edges.
class PlanPlot : public Plot {
    Q_OBJECT

public:
    struct Frame {
        QString caption;
        Plan plan;
    };

    PlanPlot();

    /// A picture without cells shows the placeholder.
    void setPicture(std::shared_ptr<const PlanPicture> picture);
    [[nodiscard]] const std::shared_ptr<const PlanPicture>& picture() const { return picture_; }
    void setLogarithmicColor(bool logarithmic);
    /// Puts it on another plot's color scale; 0 returns to its own.
    void setLargest(double largest);
    /// Only one of two plots on the same scale needs the bar.
    void setShowsColorBar(bool shown);

    /// Lights up one source's row, or with -1 none.
    void setHighlight(Index source);
    /// What an animation of it shows.
    void setFilm(std::vector<Frame> film) { film_ = std::move(film); }

    /// What is under a point of the heatmap, in words.
    [[nodiscard]] QString describe(double row, double col) const;
    [[nodiscard]] bool isEmpty() const override { return !picture_ || picture_->cells.empty(); }
    [[nodiscard]] Sharpening sharpening(bool withFrames) override;
    [[nodiscard]] int frameCount() const override { return static_cast<int>(film_.size()); }
    void showFrame(int frame) override;

signals:
    /// It needs a picture of this part at this size.
    void viewportChanged(const otlab::Viewport& viewport);
    /// -1 for none.
    void hovered(otlab::Index source);

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] std::unique_ptr<Plot> withSameContents() const override;
    [[nodiscard]] double aspect() const override;
    void rangesChanged() override;
    void point(const Pointer& pointer) override;

private:
    [[nodiscard]] double largest() const;
    void colorCells();
    void reportViewport();
    void paintHighlight(QCPPainter& painter) const;

    std::shared_ptr<const PlanPicture> picture_;
    std::vector<Frame> film_;
    std::vector<std::shared_ptr<const PlanPicture>> filmPictures_;
    Index highlight_ = -1;
    QImage cells_;
    bool logarithmic_ = true;
    double sharedLargest_ = 0;
    QCPAxisRect* top_;
    QCPAxisRect* side_;
    QCPColorScale* bar_;
};

} // namespace otlab
