#include "widgets/compare_view.h"

#include "widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace otlab {

namespace {

constexpr double mostScale = 16;

QBrush checkerboard()
{
    QImage tile(16, 16, QImage::Format_RGB32);
    tile.fill(0xffd0d0d0);
    QPainter painter(&tile);
    painter.fillRect(0, 0, 8, 8, Qt::white);
    painter.fillRect(8, 8, 8, 8, Qt::white);
    return {tile};
}

void paintTag(QPainter& painter, const QString& text, QPointF anchor, bool leftOfIt)
{
    QRectF box(anchor, QSizeF(painter.fontMetrics().horizontalAdvance(text) + 16,
                              painter.fontMetrics().height() + 6));
    box.translate(leftOfIt ? -box.width() : 0, 0);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0, 0, 0, 130));
    painter.drawRoundedRect(box, 5, 5);
    painter.setPen(Qt::white);
    painter.drawText(box, Qt::AlignCenter, text);
}

QColor maskColor(int alpha)
{
    return {255, 45, 85, alpha};
}

} // namespace

CompareView::CompareView()
{
    setAccessibleName("Before and after");
    setAccessibleDescription(
        "Left and Right move the divider; plus, minus and 0 zoom; Shift with an arrow pans.");
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(240, 160);
    setContextMenuPolicy(Qt::PreventContextMenu);
}

void CompareView::setLayers(const Layer& whole, const Layer& inView)
{
    const bool resized = whole.region != whole_.region;
    whole_ = whole;
    inView_ = inView;
    if (resized)
        fit();
    update();
}

double CompareView::fittingScale() const
{
    const QSizeF size = whole_.region.size();
    return size.isEmpty() ? 1 : std::min({width() / size.width(), height() / size.height(), mostScale});
}

QTransform CompareView::toScreen() const
{
    return QTransform::fromTranslate(width() / 2.0, height() / 2.0)
        .scale(scale_, scale_)
        .translate(-center_.x(), -center_.y());
}

QRectF CompareView::shownRect() const
{
    return toScreen().mapRect(QRectF(whole_.region)) & QRectF(rect());
}

double CompareView::dividerX() const
{
    return shownRect().left() + divider_ * shownRect().width();
}

void CompareView::fit()
{
    zoomAround(rect().center(), 0);
}

void CompareView::zoomTo(double zoom)
{
    zoomAround(rect().center(), zoom / devicePixelRatio());
}

void CompareView::zoomAround(QPointF anchor, double scale)
{
    const QPointF under = toScreen().inverted().map(anchor);
    fitted_ = scale <= fittingScale();
    scale_ = std::clamp(scale, fittingScale(), mostScale);
    center_ += under - toScreen().inverted().map(anchor);
    announceView();
}

void CompareView::announceView()
{
    const auto within = [this](double center, double side, double room) {
        const double half = std::min(side, room / scale_) / 2;
        return std::clamp(center, half, std::max(half, side - half));
    };
    center_ = {within(center_.x(), whole_.region.width(), width()),
               within(center_.y(), whole_.region.height(), height())};
    const QRect region = toScreen().inverted().mapRect(QRectF(rect())).toAlignedRect() & whole_.region;
    emit viewChanged(region, region.size() * zoom());
    update();
}

void CompareView::beginPainting(const QImage& mask)
{
    painted_ = mask;
    selection_ = QImage(whole_.before.size(), QImage::Format_ARGB32_Premultiplied);
    selection_.fill(mask.isNull() ? maskColor(0) : maskColor(255));
    if (!mask.isNull())
        selection_.setAlphaChannel(mask.scaled(selection_.size()).convertToFormat(QImage::Format_Grayscale8));
    update();
}

void CompareView::endPainting()
{
    selection_ = {};
    update();
}

void CompareView::stroke(QPointF from, QPointF to, bool erases)
{
    QPainter painter(&selection_);
    const double perPixel = double(selection_.width()) / whole_.region.width();
    painter.setTransform(toScreen().inverted() * QTransform::fromScale(perPixel, perPixel));
    painter.setCompositionMode(erases ? QPainter::CompositionMode_DestinationOut
                                      : QPainter::CompositionMode_SourceOver);
    painter.setPen(Qt::NoPen);
    const QLineF line(from, to);
    const int dabs = 1 + static_cast<int>(4 * line.length() / brushRadius_);
    for (int k = 1; k <= dabs; ++k) {
        QRadialGradient soft(line.pointAt(double(k) / dabs), brushRadius_);
        soft.setStops({{0.55, maskColor(255)}, {1, maskColor(0)}});
        painter.setBrush(soft);
        painter.drawEllipse(soft.center(), brushRadius_, brushRadius_);
    }
}

void CompareView::paintSide(QPainter& painter, QImage Layer::* side) const
{
    for (const Layer* layer : {&whole_, &inView_}) {
        const QImage& image = layer->*side;
        if (image.isNull())
            continue;
        const QRectF place = toScreen().mapRect(QRectF(layer->region));
        if (image.hasAlphaChannel())
            painter.fillRect(place & QRectF(rect()), checkerboard());
        painter.setRenderHint(QPainter::SmoothPixmapTransform,
                              zoom() < 3 || image.width() < layer->region.width());
        painter.drawImage(place, image);
    }
}

void CompareView::paintDivider(QPainter& painter) const
{
    const QRectF shown = shownRect();
    const QPointF grip(dividerX(), shown.center().y());
    painter.fillRect(QRectF(grip.x() - 1, shown.top(), 2, shown.height()), QColor(255, 255, 255, 220));
    painter.setPen(QPen(hasFocus() ? Theme::current().accent : QColor(0, 0, 0, 60), hasFocus() ? 2 : 1));
    painter.setBrush(Qt::white);
    painter.drawEllipse(grip, 13, 13);
    painter.setPen(QPen(QColor(0x444444), 1.6, Qt::SolidLine, Qt::RoundCap));
    for (const double way : {-1, 1})
        painter.drawPolyline(
            QPolygonF({grip + QPointF(3 * way, -4), grip + QPointF(7 * way, 0), grip + QPointF(3 * way, 4)}));
    if (grip.x() - shown.left() > 80)
        paintTag(painter, "Before", shown.topLeft() + QPointF(10, 10), false);
    if (shown.right() - grip.x() > 80)
        paintTag(painter, "After", shown.topRight() + QPointF(-10, 10), true);
}

void CompareView::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    if (whole_.before.isNull()) {
        painter.setPen(Theme::current().muted);
        painter.drawText(rect(), Qt::AlignCenter,
                         "Choose a photo, and a reference whose colors it should take.");
        return;
    }
    const bool painting = !selection_.isNull();
    const int split = whole_.after.isNull() ? width() : painting ? 0 : qRound(dividerX());
    painter.setClipRect(0, 0, split, height());
    paintSide(painter, &Layer::before);
    painter.setClipRect(split, 0, width() - split, height());
    paintSide(painter, &Layer::after);
    painter.setClipping(false);

    painter.setRenderHint(QPainter::Antialiasing);
    if (painting) {
        painter.setOpacity(drag_ == Drag::Brush || underMouse() ? 0.35 : 0.12);
        painter.drawImage(toScreen().mapRect(QRectF(whole_.region)), selection_);
        painter.setOpacity(1);
        painter.setPen(QPen(Qt::white, 1.5));
        if (underMouse())
            painter.drawEllipse(mouse_, brushRadius_, brushRadius_);
        paintTag(painter, brushHint_ + " Shift or the right button erases.",
                 shownRect().topLeft() + QPointF(10, 10), false);
    } else if (!whole_.after.isNull()) {
        paintDivider(painter);
    }
}

void CompareView::resizeEvent(QResizeEvent* /*event*/)
{
    zoomAround(rect().center(), fitted_ ? 0 : scale_);
}

void CompareView::wheelEvent(QWheelEvent* event)
{
    zoomAround(event->position(), scale_ * std::pow(1.25, event->angleDelta().y() / 120.0));
}

void CompareView::mousePressEvent(QMouseEvent* event)
{
    mouse_ = event->position();
    const bool onDivider = fitted_ || std::abs(mouse_.x() - dividerX()) < 14;
    drag_ = event->button() == Qt::MiddleButton ? Drag::Pan
            : !selection_.isNull()              ? Drag::Brush
            : onDivider                         ? Drag::Divider
                                                : Drag::Pan;
    mouseMoveEvent(event);
}

void CompareView::mouseMoveEvent(QMouseEvent* event)
{
    const QPointF from = std::exchange(mouse_, event->position());
    if (drag_ == Drag::Brush) {
        stroke(from, mouse_, event->buttons() == Qt::RightButton || event->modifiers() == Qt::ShiftModifier);
    } else if (drag_ == Drag::Divider && !shownRect().isEmpty()) {
        divider_ = std::clamp((mouse_.x() - shownRect().left()) / shownRect().width(), 0.0, 1.0);
    } else if (drag_ == Drag::Pan) {
        center_ -= (mouse_ - from) / scale_;
        announceView();
    }
    setCursor(!selection_.isNull()                                ? Qt::CrossCursor
              : fitted_ || std::abs(mouse_.x() - dividerX()) < 14 ? Qt::SplitHCursor
                                                                  : Qt::OpenHandCursor);
    if (drag_ != Drag::None || !selection_.isNull())
        update();
}

void CompareView::mouseReleaseEvent(QMouseEvent* /*event*/)
{
    if (std::exchange(drag_, Drag::None) != Drag::Brush)
        return;
    painted_ = selection_.convertToFormat(QImage::Format_Alpha8);
    painted_.reinterpretAsFormat(QImage::Format_Grayscale8);
    emit maskPainted(painted_);
}

void CompareView::mouseDoubleClickEvent(QMouseEvent* event)
{
    if (selection_.isNull())
        zoomAround(event->position(), fitted_ ? std::max(1 / devicePixelRatio(), 2 * scale_) : 0);
    else
        mousePressEvent(event);
}

void CompareView::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    const QPointF way(int(key == Qt::Key_Right) - int(key == Qt::Key_Left),
                      int(key == Qt::Key_Down) - int(key == Qt::Key_Up));
    if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus || key == Qt::Key_0) {
        zoomAround(rect().center(), scale_ * (key == Qt::Key_0 ? 0 : key == Qt::Key_Minus ? 0.8 : 1.25));
    } else if (way.x() != 0 && event->modifiers() != Qt::ShiftModifier) {
        divider_ = std::clamp(divider_ + 0.05 * way.x(), 0.0, 1.0);
        update();
    } else if (!way.isNull()) {
        center_ += 60 * way / scale_;
        announceView();
    } else {
        QWidget::keyPressEvent(event);
    }
}

void CompareView::leaveEvent(QEvent* /*event*/)
{
    update();
}

} // namespace otlab
