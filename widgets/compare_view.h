#pragma once

#include <QWidget>

namespace otlab {

/// A photo before and after, with a divider, zoom and pan. It can also have a mask painted on it.
class CompareView : public QWidget {
    Q_OBJECT

public:
    struct Layer {
        QRect region; ///< in the photo's own pixels
        QImage before;
        QImage after; ///< null until there is one
    };

    CompareView();

    /// `inView` is an optional sharper picture of part of `whole`. A photo of another size is fitted.
    void setLayers(const Layer& whole, const Layer& inView = {});
    [[nodiscard]] const Layer& whole() const { return whole_; }

    /// Keeps the photo in sight, and emits viewChanged.
    void announceView();
    void fit();
    /// 1 shows each of the photo's pixels on one of the screen's.
    void zoomTo(double zoom);
    [[nodiscard]] double zoom() const { return scale_ * devicePixelRatio(); }

    /// Dragging then paints the mask, and with Shift or the right button erases it.
    void beginPainting(const QImage& mask);
    void endPainting();
    /// The mask as it was last given or announced.
    [[nodiscard]] const QImage& paintedMask() const { return painted_; }
    void setBrushRadius(int pixels) { brushRadius_ = pixels; }
    void setBrushHint(const QString& hint) { brushHint_ = hint; }

signals:
    void viewChanged(QRect region, QSize pixels);
    void maskPainted(const QImage& mask);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    enum class Drag : std::uint8_t { None, Divider, Pan, Brush };

    [[nodiscard]] QTransform toScreen() const;
    [[nodiscard]] QRectF shownRect() const;
    [[nodiscard]] double fittingScale() const;
    [[nodiscard]] double dividerX() const;
    void zoomAround(QPointF anchor, double scale);
    void stroke(QPointF from, QPointF to, bool erases);
    void paintSide(QPainter& painter, QImage Layer::* side) const;
    void paintDivider(QPainter& painter) const;

    Layer whole_;
    Layer inView_;
    double scale_ = 1;
    QPointF center_;
    bool fitted_ = true;
    double divider_ = 0.5;
    Drag drag_ = Drag::None;
    QPointF mouse_{-1, -1};
    QImage selection_; ///< while painting: the mask, as opacity
    QImage painted_;
    int brushRadius_ = 40;
    QString brushHint_;
};

} // namespace otlab
