#pragma once

#include "widgets/plots/figure_style.h"

#include <QWidget>
#include <functional>
#include <stop_token>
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

/// What the mouse does over a plot.
struct Pointer {
    enum class Act : std::uint8_t { Hover, Press, Drag, Release, DoubleClick, Leave };

    Act act = Act::Leave;
    QPointF pixel;
    QPointF at; ///< on the axes
    bool inside = false;
    Qt::KeyboardModifiers modifiers;
};

/// What all plots share: the theme, zoom and pan that survive updates, the mouse, and printing.
class Plot : public QWidget {
    Q_OBJECT

public:
    /// Slow work for any thread. It returns what is then to be done on the plot's own.
    using Sharpening = std::function<std::function<void()>(const std::stop_token&)>;

    [[nodiscard]] virtual bool isEmpty() const = 0;
    /// Without a header, if it has none of its own to give.
    [[nodiscard]] virtual PlotData plotData() const { return {}; }

    /// Another with the same contents and zoom, which is never shown, for a figure.
    [[nodiscard]] std::unique_ptr<Plot> copy() const;
    /// What brings such a copy from the screen's resolution to print's. It may be empty.
    [[nodiscard]] virtual Sharpening sharpening(bool /*withFrames*/) { return {}; }
    /// Of its animation, or 0.
    [[nodiscard]] virtual int frameCount() const { return 0; }
    virtual void showFrame(int /*frame*/) {}
    /// From then on it is set in print. The units are such that its text is `printedTextSize` high.
    void print(QCPPainter& painter, QSize size, const FigureStyle& style);
    static constexpr int printedTextSize = 11;

    /// What it is of, such as a run's name.
    [[nodiscard]] const QString& caption() const { return caption_; }
    void setCaption(const QString& text) { caption_ = text; }

    void resetZoom();
    /// Shown while there is nothing to draw.
    void setPlaceholder(const QString& text);
    /// It sees the mouse first. If it returns true for a press, the drag is its own and does not pan.
    void setPointerHandler(std::function<bool(const Pointer&)> handler) { handler_ = std::move(handler); }
    [[nodiscard]] QPointF pixelOf(QPointF at) const;

protected:
    explicit Plot(const QString& name);

    [[nodiscard]] virtual std::unique_ptr<Plot> withSameContents() const = 0;
    /// Puts the subclass's data and colors on the canvas, and unless zoomed, fits the axes.
    virtual void populate(const Theme& theme) = 0;
    /// The width over the height that its axes should have in print, or 0 for any.
    [[nodiscard]] virtual double aspect() const { return 0; }
    /// The user has moved the axes.
    virtual void rangesChanged() {}
    virtual void point(const Pointer& /*pointer*/) {}

    /// Populates and paints, once, when the event loop is next free.
    void refresh();
    /// Paints only what addOverlay() added, which is quick.
    void refreshOverlay();
    [[nodiscard]] bool zoomed() const { return zoomed_; }
    void forgetZoom() { zoomed_ = false; }
    /// Whether a handler has the mouse, so that the axes should hold still.
    [[nodiscard]] bool isHeld() const { return held_; }
    /// Null on the screen.
    [[nodiscard]] const FigureStyle* printStyle() const { return printing_ ? &*printing_ : nullptr; }
    [[nodiscard]] ColorMap colorMap() const { return printing_ ? printing_->colorMap : ColorMap::Magma; }
    [[nodiscard]] LegendPlace legendPlace() const
    {
        return printing_ ? printing_->legend : LegendPlace::Auto;
    }
    [[nodiscard]] const Theme& colors() const;
    [[nodiscard]] QCustomPlot& canvas() const { return *canvas_; }
    /// Sets the axes to those limits of a figure that were given.
    void applyLimits();

    /// Calls `paint` whenever the plot is drawn, clipped to the axis rectangle.
    void addPainting(QCPAxisRect* area, std::function<void(QCPPainter&)> paint);
    /// The same for what follows the mouse, and is never printed.
    void addOverlay(std::function<void(QCPPainter&)> paint);
    /// Draws an image with sharp pixels, in vector formats too.
    static void drawPixels(QCPPainter& painter, const QRectF& place, const QImage& image);
    /// The caller places it.
    [[nodiscard]] QCPColorScale* makeColorBar();
    void dress(QCPColorScale* bar) const;
    static void setLogarithmic(QCPAxis* axis, bool logarithmic);

    bool eventFilter(QObject* watched, QEvent* event) override;
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void dress(QCPAxis* axis) const;
    void prepare();
    void noteZoom();
    /// Returns whether the handler took it.
    bool relay(const QEvent& event);

    QCustomPlot* canvas_;
    std::optional<FigureStyle> printing_;
    std::function<bool(const Pointer&)> handler_;
    QString caption_;
    QString placeholder_;
    bool zoomed_ = false;
    bool stale_ = false;
    bool held_ = false;
};

} // namespace otlab
