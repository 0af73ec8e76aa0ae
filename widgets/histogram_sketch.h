#pragma once

#include <QWidget>

namespace otlab {

/// Bars whose heights are drawn with the mouse, or set with the arrow keys.
class HistogramSketch : public QWidget {
public:
    /// The tallest of `heights` is scaled to fit.
    HistogramSketch(std::vector<double> heights, const QColor& color);

    /// From 0 to 1.
    [[nodiscard]] const std::vector<double>& heights() const { return heights_; }
    void clear();
    void smooth();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void select(QPointF position);

    std::vector<double> heights_;
    QColor color_;
    int bar_ = 0;
    double level_ = 0;
};

} // namespace otlab
