#pragma once

#include <QWidget>
#include <functional>
#include <variant>

class QCPAxis;
class QCPAxisRect;
class QCPColorScale;
class QCPPainter;
class QCustomPlot;

namespace otlab {

struct Theme;

/// A plot's numbers, for export.
struct PlotData {
    using Cell = std::variant<std::string, double>; ///< empty text where there is no value

    std::vector<std::string> header;
    std::vector<std::vector<Cell>> rows;
};

/// What all plots share: the theme, zoom and pan that survive updates, and export.
class Plot : public QWidget {
    Q_OBJECT

public:
    /// `format` is "png", "pdf" or "svg". It is drawn on white, and a PNG at twice the size.
    [[nodiscard]] QByteArray exported(const QString& format, QSize size);
    /// `scale` enlarges the text and the lines.
    [[nodiscard]] QImage image(QSize pixels, double scale);
    [[nodiscard]] virtual PlotData plotData() const = 0;

    void resetZoom();
    /// Shown while there is nothing to draw.
    void setPlaceholder(const QString& text);

protected:
    explicit Plot(const QString& name);

    /// Puts the subclass's data and colors on the canvas, and unless zoomed, fits the axes.
    virtual void populate(const Theme& theme) = 0;
    [[nodiscard]] virtual bool isEmpty() const = 0;
    /// The user has moved the axes.
    virtual void rangesChanged() {}

    /// Populates and paints, once, when the event loop is next free.
    void refresh();
    [[nodiscard]] bool zoomed() const { return zoomed_; }
    void forgetZoom() { zoomed_ = false; }
    /// The theme that it is being drawn in, which for an export is the light one.
    [[nodiscard]] const Theme& colors() const { return *theme_; }
    [[nodiscard]] QCustomPlot& canvas() const { return *canvas_; }

    /// Calls `paint` whenever the plot is drawn, clipped to the axis rectangle.
    void addPainting(QCPAxisRect* area, std::function<void(QCPPainter&)> paint);
    /// Draws an image with sharp pixels, in vector formats too.
    static void drawPixels(QCPPainter& painter, const QRectF& place, const QImage& image);
    static void dress(QCPAxis* axis, const Theme& theme);
    /// In the heat colors. The caller places it.
    [[nodiscard]] QCPColorScale* makeColorBar();
    static void dress(QCPColorScale* bar, const Theme& theme);
    static void setLogarithmic(QCPAxis* axis, bool logarithmic);

    bool eventFilter(QObject* watched, QEvent* event) override;
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void prepare(const Theme& theme);
    void paintForExport(QPaintDevice& device, QSize size, double scale, bool vector);
    void noteZoom();

    QCustomPlot* canvas_;
    const Theme* theme_;
    QString placeholder_;
    bool zoomed_ = false;
    bool stale_ = false;
};

} // namespace otlab
