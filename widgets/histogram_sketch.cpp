#include "widgets/histogram_sketch.h"

#include "widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace otlab {

HistogramSketch::HistogramSketch(std::vector<double> heights, const QColor& color)
    : heights_(std::move(heights)), color_(color)
{
    setAccessibleName("Histogram");
    setMinimumSize(560, 260);
    setCursor(Qt::CrossCursor);
    setFocusPolicy(Qt::StrongFocus);
    const double tallest = std::ranges::max(heights_);
    for (double& height : heights_)
        height = tallest > 0 ? 0.8 * height / tallest : 0;
}

void HistogramSketch::clear()
{
    std::ranges::fill(heights_, 0);
    update();
}

void HistogramSketch::smooth()
{
    const std::vector<double> rough = heights_;
    for (std::size_t k = 0; k < rough.size(); ++k)
        heights_[k] =
            (rough[k > 0 ? k - 1 : k] + 2 * rough[k] + rough[std::min(k + 1, rough.size() - 1)]) / 4;
    update();
}

void HistogramSketch::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.fillRect(rect(), Theme::current().surface);
    const double each = width() / double(heights_.size());
    for (int k = 0; k < std::ssize(heights_); ++k) {
        if (k == bar_ && hasFocus())
            painter.fillRect(QRectF(k * each, 0, each, height()), Theme::current().tint);
        painter.fillRect(QRectF(k * each, height() * (1 - heights_[k]), each, height() * heights_[k]),
                         color_);
    }
    painter.setPen(Theme::current().line);
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
}

void HistogramSketch::select(QPointF position)
{
    bar_ = static_cast<int>(
        std::clamp(position.x() / width() * double(heights_.size()), 0.0, double(heights_.size()) - 1));
    level_ = std::clamp(1 - position.y() / height(), 0.0, 1.0);
}

void HistogramSketch::mousePressEvent(QMouseEvent* event)
{
    select(event->position());
    mouseMoveEvent(event);
}

void HistogramSketch::mouseMoveEvent(QMouseEvent* event)
{
    const int from = bar_;
    const double fromLevel = level_;
    select(event->position());
    // A quick hand skips bars; they get the line between its two ends.
    for (int k = std::min(from, bar_); k <= std::max(from, bar_); ++k)
        heights_[k] = from == bar_ ? level_ : std::lerp(fromLevel, level_, double(k - from) / (bar_ - from));
    update();
}

void HistogramSketch::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    if (key == Qt::Key_Left || key == Qt::Key_Right)
        bar_ =
            std::clamp<int>(bar_ + (key == Qt::Key_Right ? 1 : -1), 0, static_cast<int>(heights_.size()) - 1);
    else if (key == Qt::Key_Up || key == Qt::Key_Down)
        heights_[bar_] = std::clamp(heights_[bar_] + (key == Qt::Key_Up ? 0.05 : -0.05), 0.0, 1.0);
    else
        QWidget::keyPressEvent(event);
    update();
}

} // namespace otlab
