#include "widgets/plots/plot.h"

#include "picture/style.h"
#include "widgets/plots/legend_place.h"
#include "widgets/theme.h"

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
public:
    void generate(const QCPRange& range, const QLocale& locale, QChar format, int precision,
                  QVector<double>& ticks, QVector<double>* subTicks, QVector<QString>* labels) override
    {
        asPowers_ = std::is_same_v<Ticker, LogTicker> && range.upper > 150 * range.lower;
        Ticker::generate(range, locale, format, precision, ticks, subTicks, labels);
    }

protected:
    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override
    {
        return toQt(typeset(tick, 7, asPowers_));
    }

private:
    bool asPowers_ = false;
};

std::optional<Pointer::Act> actOf(const QEvent& event)
{
    using enum Pointer::Act;
    const auto* mouse = dynamic_cast<const QMouseEvent*>(&event);
    if (!mouse)
        return event.type() == QEvent::Leave ? std::optional(Leave) : std::nullopt;
    if (event.type() == QEvent::MouseMove)
        return mouse->buttons() == Qt::NoButton ? Hover : Drag;
    if (mouse->button() != Qt::LeftButton)
        return std::nullopt;
    return event.type() == QEvent::MouseButtonPress     ? Press
           : event.type() == QEvent::MouseButtonRelease ? Release
                                                        : DoubleClick;
}

} // namespace

Plot::Plot(const QString& name) : canvas_(new QCustomPlot(this))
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
        if (printing_)
            return;
        if (zoomed_) {
            painter.setPen(theme.link);
            painter.setFont(canvas_->xAxis->tickLabelFont());
            painter.drawText(canvas_->viewport().adjusted(6, 0, -6, -3), Qt::AlignRight | Qt::AlignBottom,
                             "double-click to reset");
        }
        if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange) && !underMouse()) {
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

void Plot::addOverlay(std::function<void(QCPPainter&)> paint)
{
    new Painting(canvas_, "overlay", nullptr, [this, paint = std::move(paint)](QCPPainter& painter) {
        if (!printing_ && !isEmpty())
            paint(painter);
    });
}

void Plot::refreshOverlay()
{
    if (isVisible() && !stale_)
        canvas_->layer("overlay")->replot();
}

const Theme& Plot::colors() const
{
    return printing_ ? Theme::print() : Theme::current();
}

QPointF Plot::pixelOf(QPointF at) const
{
    return {canvas_->xAxis->coordToPixel(at.x()), canvas_->yAxis->coordToPixel(at.y())};
}

void Plot::applyLimits()
{
    if (!printing_)
        return;
    for (const auto& [axis, limits] :
         {std::pair(canvas_->xAxis, printing_->x), std::pair(canvas_->yAxis, printing_->y)})
        axis->setRange(limits.first.value_or(axis->range().lower),
                       limits.second.value_or(axis->range().upper));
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

void Plot::dress(QCPAxis* axis) const
{
    const Theme& theme = colors();
    QFont small = printing_ ? font() : QApplication::font();
    if (!printing_)
        small.setPointSizeF(0.92 * small.pointSizeF());
    const double width = printing_ ? 0.7 : 0;
    axis->setTickLabelFont(small);
    axis->setLabelFont(small);
    axis->setTickLabelColor(theme.muted);
    axis->setLabelColor(theme.muted);
    axis->setLabelPadding(3);
    axis->setBasePen(QPen(theme.faint, width));
    axis->setTickPen(QPen(theme.faint, width));
    axis->setTickLength(0, 3);
    axis->setSubTicks(false);
    axis->setNumberFormat("g");
    axis->grid()->setPen(QPen(withAlpha(theme.line, 140), width));
    axis->grid()->setZeroLinePen(Qt::NoPen);
}

QCPColorScale* Plot::makeColorBar()
{
    auto* bar = new QCPColorScale(canvas_);
    bar->setBarWidth(9);
    bar->setRangeDrag(false);
    bar->setRangeZoom(false);
    return bar;
}

void Plot::dress(QCPColorScale* bar) const
{
    QCPColorGradient gradient;
    for (int k = 0; k <= 32; ++k)
        gradient.setColorStopAt(k / 32.0, heatColor(k / 32.0, colorMap()));
    bar->setGradient(gradient);
    // The library only ever grows these, and the plot beside the bar shares its margins.
    bar->setMinimumSize(0, 0);
    bar->setMargins(bar->minimumMargins());
    for (QCPAxis* edge : bar->axis()->axisRect()->axes()) {
        dress(edge);
        if (!printing_)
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

void Plot::prepare()
{
    const Theme& theme = colors();
    canvas_->setBackground(theme.surface);
    for (const QCPAxisRect* area : canvas_->axisRects()) {
        for (QCPAxis* axis : area->axes())
            dress(axis);
    }
    canvas_->legend->setBrush(withAlpha(theme.surface, 215));
    canvas_->legend->setBorderPen(Qt::NoPen);
    canvas_->legend->setTextColor(theme.text);
    canvas_->legend->setFont(canvas_->xAxis->tickLabelFont());
    canvas_->legend->setRowSpacing(-1);
    canvas_->legend->setIconSize(printing_ ? 26 : 18, 10);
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
        prepare();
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

bool Plot::relay(const QEvent& event)
{
    using enum Pointer::Act;
    const auto act = actOf(event);
    if (!act || (isEmpty() && !held_))
        return false;
    Pointer pointer{*act};
    if (const auto* mouse = dynamic_cast<const QMouseEvent*>(&event)) {
        const QPointF pixel = mouse->position();
        pointer = {*act,
                   pixel,
                   {canvas_->xAxis->pixelToCoord(pixel.x()), canvas_->yAxis->pixelToCoord(pixel.y())},
                   canvas_->xAxis->axisRect()->rect().contains(pixel.toPoint()),
                   mouse->modifiers()};
    }
    point(pointer);
    if (!handler_ || (!held_ && (act == Drag || act == Release)))
        return false;
    const bool taken = handler_(pointer) || held_;
    if (act == Press || act == Release)
        held_ = taken && act == Press;
    if (act == Release)
        refresh();
    return taken && act != Leave;
}

bool Plot::eventFilter(QObject* watched, QEvent* event)
{
    if (relay(*event))
        return true;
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

std::unique_ptr<Plot> Plot::copy() const
{
    std::unique_ptr<Plot> other = withSameContents();
    other->setAccessibleName(accessibleName());
    other->caption_ = caption_;
    other->prepare(); // so that its axes are of the same sort
    other->zoomed_ = zoomed_;
    other->canvas_->xAxis->setRange(canvas_->xAxis->range());
    other->canvas_->yAxis->setRange(canvas_->yAxis->range());
    return other;
}

void Plot::print(QCPPainter& painter, QSize size, const FigureStyle& style)
{
    printing_ = style;
    QFont printed = QApplication::font();
    printed.setPixelSize(printedTextSize);
    printed.setHintingPreference(QFont::PreferNoHinting);
    setFont(printed);

    // The margins depend on the labels, and those on the room, so an aspect is met in a few rounds.
    QSize used = size;
    for (int round = 0; round < 4; ++round) {
        canvas_->setViewport({QPoint(), used});
        prepare();
        for (const auto phase :
             {QCPLayoutElement::upPreparation, QCPLayoutElement::upMargins, QCPLayoutElement::upLayout})
            canvas_->plotLayout()->update(phase);
        const QSize area = canvas_->xAxis->axisRect()->size();
        if (aspect() == 0 || round == 3 || area.isEmpty())
            break;
        used -= area - QSizeF(aspect(), 1).scaled(area, Qt::KeepAspectRatio).toSize();
    }
    painter.save();
    painter.translate(QPoint(size.width() - used.width(), size.height() - used.height()) / 2);
    canvas_->toPainter(&painter, used.width(), used.height());
    painter.restore();
}

} // namespace otlab
