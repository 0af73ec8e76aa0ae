#include "widgets/plots/plot.h"

#include "picture/style.h"
#include "widgets/plots/legend_place.h"
#include "widgets/theme.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <qcustomplot.h>

namespace otlab {

namespace {

class Painting final : public QCPLayerable {
public:
    Painting(QCustomPlot* canvas, const QString& layer, QCPAxisRect* area,
             std::function<void(QCPPainter&)> paint)
        : QCPLayerable(canvas, layer), area_(area), paint_(std::move(paint))
    {
    }

protected:
    [[nodiscard]] QRect clipRect() const override { return area_ ? area_->rect() : parentPlot()->viewport(); }
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(true); }
    void draw(QCPPainter* painter) override { paint_(*painter); }

private:
    QCPAxisRect* area_;
    std::function<void(QCPPainter&)> paint_;
};

/// Over few decades, the library's ticks are too few, or evenly spaced and so crowded at the top.
class LogTicker : public QCPAxisTickerLog {
protected:
    QVector<double> createTickVector(double step, const QCPRange& range) override
    {
        const double decades = std::log10(range.upper / range.lower);
        if (!(decades > 0.5 && decades < 2.2))
            return QCPAxisTickerLog::createTickVector(step, range);
        QVector<double> ticks;
        const double first = std::floor(std::log10(range.lower));
        for (int k = 0; k < 4; ++k) {
            for (const double digit : decades < 1.3 ? QList<double>{1, 2, 5} : QList<double>{1, 3})
                ticks << digit * std::pow(10, first + k);
        }
        return ticks;
    }
};

/// Labels as the rest of the program writes numbers, whatever the locale.
template <class Ticker>
class Labeled final : public Ticker {
protected:
    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override
    {
        return toQt(rounded(tick, 7));
    }
};

} // namespace

Plot::Plot(const QString& name) : canvas_(new QCustomPlot(this)), theme_(&Theme::current())
{
    setAccessibleName(name);
    setObjectName(name);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(200, 130);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(canvas_);

    canvas_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    canvas_->setFocusPolicy(Qt::NoFocus);
    canvas_->setPlottingHint(QCP::phFastPolylines);
    canvas_->installEventFilter(this);
    connect(canvas_, &QCustomPlot::afterLayout, this, [this] { placeLegend(*canvas_); });
    new Painting(canvas_, "legend", nullptr, [this](QCPPainter& painter) {
        const Theme& theme = colors();
        if (isEmpty()) {
            painter.fillRect(canvas_->viewport().adjusted(-1, -1, 1, 1), theme.surface);
            painter.setPen(theme.muted);
            painter.setFont(font());
            painter.drawText(canvas_->viewport().adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap,
                             placeholder_);
        }
        if (painter.modes().testFlag(QCPPainter::pmNoCaching))
            return; // the rest is not for exports
        if (zoomed_) {
            painter.setPen(theme.link);
            painter.setFont(canvas_->xAxis->tickLabelFont());
            painter.drawText(canvas_->viewport().adjusted(6, 0, -6, -3), Qt::AlignRight | Qt::AlignBottom,
                             "double-click to reset");
        }
        if (hasFocus()) {
            painter.setPen(theme.accent);
            painter.drawRoundedRect(canvas_->viewport().adjusted(0, 0, -1, -1), 4, 4);
        }
    });
}

void Plot::setPlaceholder(const QString& text)
{
    placeholder_ = text;
    refresh();
}

void Plot::addPainting(QCPAxisRect* area, std::function<void(QCPPainter&)> paint)
{
    new Painting(canvas_, "main", area, std::move(paint));
}

void Plot::drawPixels(QCPPainter& painter, const QRectF& place, const QImage& image)
{
    painter.setAntialiasing(false);
    painter.setRenderHint(QPainter::SmoothPixmapTransform,
                          place.width() * painter.device()->devicePixelRatio() < 0.7 * image.width());
    // Viewers of PDF and SVG blur a small image as they enlarge it.
    const int factor = painter.modes().testFlag(QCPPainter::pmVectorized)
                           ? 1200 / std::max(image.width(), image.height())
                           : 1;
    painter.drawImage(place, factor > 1 ? image.scaled(image.size() * factor) : image);
}

void Plot::dress(QCPAxis* axis, const Theme& theme)
{
    QFont small = QApplication::font();
    small.setPointSizeF(0.92 * small.pointSizeF());
    axis->setTickLabelFont(small);
    axis->setLabelFont(small);
    axis->setTickLabelColor(theme.muted);
    axis->setLabelColor(theme.muted);
    axis->setLabelPadding(3);
    axis->setBasePen(QPen(theme.faint, 0));
    axis->setTickPen(QPen(theme.faint, 0));
    axis->setTickLength(0, 3);
    axis->setSubTicks(false);
    axis->setNumberFormat("g");
    axis->grid()->setPen(QPen(withAlpha(theme.line, 140), 0));
    axis->grid()->setZeroLinePen(Qt::NoPen);
}

QCPColorScale* Plot::makeColorBar()
{
    auto* bar = new QCPColorScale(canvas_);
    bar->setBarWidth(9);
    bar->setRangeDrag(false);
    bar->setRangeZoom(false);
    QCPColorGradient gradient;
    for (int k = 0; k <= 32; ++k)
        gradient.setColorStopAt(k / 32.0, heatColor(k / 32.0));
    bar->setGradient(gradient);
    return bar;
}

void Plot::dress(QCPColorScale* bar, const Theme& theme)
{
    for (QCPAxis* edge : bar->axis()->axisRect()->axes()) {
        dress(edge, theme);
        edge->setBasePen(Qt::NoPen);
        edge->setTicks(edge == bar->axis());
    }
}

void Plot::setLogarithmic(QCPAxis* axis, bool logarithmic)
{
    axis->setScaleType(logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    if (logarithmic)
        axis->setTicker(QSharedPointer<Labeled<LogTicker>>::create());
    else
        axis->setTicker(QSharedPointer<Labeled<QCPAxisTicker>>::create());
    axis->ticker()->setTickCount(logarithmic ? 6 : 4);
}

void Plot::prepare(const Theme& theme)
{
    theme_ = &theme;
    canvas_->setBackground(theme.surface);
    for (const QCPAxisRect* area : canvas_->axisRects()) {
        for (QCPAxis* axis : area->axes())
            dress(axis, theme);
    }
    canvas_->legend->setBrush(withAlpha(theme.surface, 215));
    canvas_->legend->setBorderPen(Qt::NoPen);
    canvas_->legend->setTextColor(theme.text);
    canvas_->legend->setFont(canvas_->xAxis->tickLabelFont());
    canvas_->legend->setRowSpacing(-1);
    canvas_->legend->setIconSize(18, 10);
    populate(theme);
}

void Plot::refresh()
{
    if (std::exchange(stale_, true))
        return;
    QTimer::singleShot(0, this, [this] {
        if (!isVisible())
            return;
        stale_ = false;
        canvas_->setBufferDevicePixelRatio(devicePixelRatio()); // it may have moved to another screen
        prepare(Theme::current());
        canvas_->replot(QCustomPlot::rpQueuedRefresh);
    });
}

void Plot::resetZoom()
{
    zoomed_ = false;
    refresh();
}

void Plot::noteZoom()
{
    zoomed_ = true;
    // The canvas moves its axes after this filter has seen the event.
    QTimer::singleShot(0, this, [this] { rangesChanged(); });
}

bool Plot::eventFilter(QObject* watched, QEvent* event)
{
    const bool drag =
        event->type() == QEvent::MouseMove && static_cast<QMouseEvent*>(event)->buttons() == Qt::LeftButton;
    if (event->type() == QEvent::MouseButtonDblClick)
        resetZoom();
    else if (event->type() == QEvent::Resize)
        refresh();
    else if ((drag || event->type() == QEvent::Wheel) && !isEmpty())
        noteZoom();
    return QWidget::eventFilter(watched, event);
}

void Plot::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    const double zoom = key == Qt::Key_Plus || key == Qt::Key_Equal ? 0.8 : key == Qt::Key_Minus ? 1.25 : 1;
    const QPoint pan(int(key == Qt::Key_Right) - int(key == Qt::Key_Left),
                     int(key == Qt::Key_Down) - int(key == Qt::Key_Up));
    if (key == Qt::Key_0) {
        resetZoom();
    } else if (zoom != 1 || !pan.isNull()) {
        for (const auto& [axis, pixels] :
             {std::pair(canvas_->xAxis, 30 * pan.x()), std::pair(canvas_->yAxis, 30 * pan.y())}) {
            axis->setRange(axis->pixelToCoord(axis->coordToPixel(axis->range().lower) + pixels),
                           axis->pixelToCoord(axis->coordToPixel(axis->range().upper) + pixels));
            axis->scaleRange(zoom, axis->pixelToCoord((axis->coordToPixel(axis->range().lower) +
                                                       axis->coordToPixel(axis->range().upper)) /
                                                      2));
        }
        noteZoom();
        refresh();
    } else {
        QWidget::keyPressEvent(event);
    }
}

bool Plot::event(QEvent* event)
{
    const QEvent::Type type = event->type();
    if (type == QEvent::Show)
        stale_ = false;
    if (type == QEvent::Show || type == QEvent::PaletteChange || type == QEvent::StyleChange ||
        type == QEvent::FocusIn || type == QEvent::FocusOut)
        refresh();
    return QWidget::event(event);
}

void Plot::paintForExport(QPaintDevice& device, QSize size, double scale, bool vector)
{
    const QRect shown = canvas_->viewport();
    canvas_->setViewport({QPoint(), size});
    prepare(Theme::light());
    QCPPainter painter(&device);
    painter.setMode(QCPPainter::pmVectorized, vector);
    painter.setMode(QCPPainter::pmNonCosmetic);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.scale(scale, scale);
    canvas_->toPainter(&painter, size.width(), size.height());
    canvas_->setViewport(shown);
    refresh();
}

QImage Plot::image(QSize pixels, double scale)
{
    QImage result(pixels, QImage::Format_RGB32);
    result.fill(Qt::white);
    paintForExport(result, pixels / scale, scale, false);
    return result;
}

QByteArray Plot::exported(const QString& format, QSize size)
{
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == "pdf") {
        QPdfWriter writer(&buffer);
        writer.setResolution(logicalDpiX());
        writer.setPageSize(
            QPageSize(QSizeF(size) * 72 / logicalDpiX(), QPageSize::Point, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        writer.setTitle(accessibleName());
        writer.setCreator("OT Lab");
        paintForExport(writer, size, 1, true);
    } else if (format == "svg") {
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setResolution(logicalDpiX());
        generator.setSize(size);
        generator.setViewBox(QRect({}, size));
        generator.setTitle(accessibleName());
        generator.setDescription("Drawn by OT Lab");
        paintForExport(generator, size, 1, true);
        // A label may hold characters that XML forbids, which Qt writes as they are.
        static const QRegularExpression forbidden(R"([\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}])");
        return QString::fromUtf8(buffer.data()).remove(forbidden).toUtf8();
    } else {
        image(2 * size, 2).save(&buffer, "png");
    }
    return buffer.data();
}

} // namespace otlab
