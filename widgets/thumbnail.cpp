#include "widgets/thumbnail.h"

#include "widgets/color_maps.h"
#include "widgets/theme.h"

#include <QPainter>
#include <QPainterPath>
#include <algorithm>

namespace otlab {

namespace {

/// Maps one coordinate of a measure to the range from 0 to 1.
struct Axis {
    Axis(const Measure& measure, Index axis)
    {
        for (Index i = 0; i < measure.size(); ++i) {
            low = std::min(low, measure.position(i)[axis]);
            high = std::max(high, measure.position(i)[axis]);
        }
    }

    double operator()(double x) const { return high > low ? (x - low) / (high - low) : 0.5; }

    double low = HUGE_VAL;
    double high = -HUGE_VAL;
};

void drawBars(QPainter& painter, const QRectF& area, const Measure& measure, const QColor& color)
{
    const Axis x(measure, 0);
    std::vector<double> bars(std::min<Index>(measure.size(), 48));
    // Raw samples add up. Weights would alias, as bars take unequal numbers of them.
    const bool samples = measure.layout == Measure::Layout::Points &&
                         std::ranges::count(measure.weights, measure.weights[0]) == measure.size();
    for (Index i = 0; i < measure.size(); ++i) {
        double& bar = bars[std::lround(x(measure.positions[i]) * double(bars.size() - 1))];
        bar = samples ? bar + measure.weights[i] : std::max(bar, measure.weights[i]);
    }
    const double width = area.width() / double(bars.size());
    const double unit = area.height() / std::ranges::max(bars);
    for (std::size_t k = 0; k < bars.size(); ++k)
        painter.fillRect(
            QRectF(area.left() + double(k) * width, area.bottom(), width + 0.5, -bars[k] * unit).normalized(),
            color);
}

void drawDots(QPainter& painter, const QRectF& room, const Measure& measure, const QColor& color)
{
    const Axis x(measure, 0);
    const Axis y(measure, 1);
    const double shape = x.high > x.low && y.high > y.low ? (x.high - x.low) / (y.high - y.low) : 1;
    QRectF area({}, QSizeF(std::clamp(shape, 0.3, 3.0), 1).scaled(room.size(), Qt::KeepAspectRatio));
    area.moveCenter(room.center());
    painter.setPen(QPen(color, measure.size() < 50 ? 6 : 2.5, Qt::SolidLine, Qt::RoundCap));
    for (Index i = 0; i < measure.size(); i += 1 + measure.size() / 800)
        painter.drawPoint(QPointF(area.left() + x(measure.position(i)[0]) * area.width(),
                                  area.bottom() - y(measure.position(i)[1]) * area.height()));
}

} // namespace

void Thumbnail::setPicture(const QImage& picture)
{
    picture_ = picture.isNull()
                   ? picture
                   : picture.scaled(size() * 2, Qt::KeepAspectRatio,
                                    picture.width() < 32 ? Qt::FastTransformation : Qt::SmoothTransformation);
    update();
}

void Thumbnail::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    QPainterPath shape;
    shape.addRoundedRect(rect(), 4, 4);
    painter.fillPath(shape, Theme::current().surface);
    painter.setClipPath(shape);
    QRectF place({}, QSizeF(picture_.size()) / 2);
    place.moveCenter(QRectF(rect()).center());
    painter.drawImage(place, picture_);
}

QImage heatImage(std::span<const double> masses, Index rows, Index cols, double largest)
{
    const double unit = 1 / (largest > 0 ? largest : std::ranges::max(masses));
    QImage image(static_cast<int>(cols), static_cast<int>(rows), QImage::Format_RGB32);
    std::ranges::transform(masses, reinterpret_cast<QRgb*>(image.bits()),
                           [&](double mass) { return heatColor(mass * unit); });
    return image;
}

QImage sketchOf(const Measure& measure, const QColor& color, QSize size)
{
    if (measure.layout == Measure::Layout::Grid)
        return heatImage(measure.weights, measure.gridRows, measure.gridCols);
    QImage image(size, QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    (measure.dimension == 1 ? drawBars : drawDots)(painter, QRectF(image.rect()).adjusted(7, 7, -7, -7),
                                                   measure, color);
    return image;
}

} // namespace otlab
