#pragma once

#include "picture/matrix_picture.h"
#include "widgets/plots/plot.h"

namespace otlab {

/// Distances as a heatmap, with their numbers where those fit. A value that did not converge is crossed out.
class MatrixPlot : public Plot {
    Q_OBJECT

public:
    MatrixPlot();

    void setPicture(std::shared_ptr<const MatrixPicture> picture);
    [[nodiscard]] const std::shared_ptr<const MatrixPicture>& picture() const { return picture_; }
    [[nodiscard]] bool isEmpty() const override { return !picture_ || picture_->values.empty(); }
    [[nodiscard]] PlotData plotData() const override;
    /// Where the cell at these places is drawn.
    [[nodiscard]] QRectF cellRect(Index rowPlace, Index colPlace) const;

signals:
    void cellClicked(otlab::Index row, otlab::Index col);

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] std::unique_ptr<Plot> withSameContents() const override;
    [[nodiscard]] double aspect() const override;
    void rangesChanged() override { refresh(); }
    void point(const Pointer& pointer) override;

private:
    void paintCells(QCPPainter& painter) const;

    std::shared_ptr<const MatrixPicture> picture_;
    QCPColorScale* bar_;
    QImage cells_;
    QPointF pressedAt_;
};

} // namespace otlab
