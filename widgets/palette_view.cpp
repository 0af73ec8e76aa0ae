#include "widgets/palette_view.h"

#include "widgets/theme.h"

#include <QPainter>
#include <numeric>

namespace otlab {

namespace {

constexpr int columns = 32;
constexpr int cellsPerColumn = 12;

/// `count` of the points, at even steps of mass along `order`.
std::vector<Index> quantiles(const Measure& measure, const std::vector<Index>& order, int count)
{
    std::vector<Index> picked;
    const double each = measure.total() / count;
    double passed = each / 2;
    for (const Index i : order) {
        passed += measure.weights[i];
        picked.resize(static_cast<std::size_t>(passed / each), i);
    }
    picked.resize(count, order.back());
    return picked;
}

QColor shown(color::Space space, color::Color color)
{
    const color::Color rgb = color::toRgb(space, color);
    return QColor::fromRgbF(rgb[0], rgb[1], rgb[2]);
}

/// A mosaic: from dark to light across, and by hue down each column.
QImage mosaicOf(const Measure& palette, color::Space space)
{
    std::vector<QColor> colors;
    for (Index i = 0; i < palette.size(); ++i) {
        const double* at = palette.position(i);
        colors.push_back(shown(space, {float(at[0]), float(at[1]), float(at[2])}));
    }
    std::vector<Index> order(palette.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return qGray(colors[i].rgb()); });
    std::vector<Index> cells = quantiles(palette, order, columns * cellsPerColumn);

    QImage image(columns, cellsPerColumn, QImage::Format_RGB32);
    for (int x = 0; x < columns; ++x) {
        const auto column = cells.begin() + Index{x} * cellsPerColumn;
        std::ranges::sort(column, column + cellsPerColumn, {},
                          [&](Index i) { return colors[i].red() - colors[i].blue(); });
        for (int y = 0; y < cellsPerColumn; ++y)
            image.setPixelColor(x, y, colors[column[y]]);
    }
    return image;
}

QImage bandsOf(const std::vector<const Measure*>& channels, color::Space space)
{
    QImage image(4 * columns, 3, QImage::Format_RGB32);
    for (int c = 0; c < 3; ++c) {
        std::vector<Index> order(channels[c]->size());
        std::iota(order.begin(), order.end(), 0);
        const std::vector<Index> levels = quantiles(*channels[c], order, image.width());
        for (int x = 0; x < image.width(); ++x) {
            color::Color color{space == color::Space::Rgb ? 0.0F : 0.65F, 0, 0};
            color.at(c) = float(channels[c]->positions[levels[x]]);
            image.setPixelColor(x, c, shown(space, color));
        }
    }
    return image;
}

} // namespace

PaletteView::PaletteView()
{
    setAccessibleName("Palettes");
    setMinimumSize(140, 110);
}

void PaletteView::setPalettes(const std::vector<const Measure*>& photo,
                              const std::vector<const Measure*>& reference, color::Space space)
{
    const auto stripOf = [&](const std::vector<const Measure*>& side) {
        return side.size() == 1 ? mosaicOf(*side[0], space) : bandsOf(side, space);
    };
    strips_ = {stripOf(photo), stripOf(reference)};
    update();
}

void PaletteView::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setPen(Theme::current().muted);
    const int caption = fontMetrics().height() + 4;
    for (int k = 0; k < 2 && !strips_[0].isNull(); ++k) {
        const QRect half(6, k * height() / 2, width() - 12, height() / 2 - 6);
        painter.drawText(half, Qt::AlignTop, k == 0 ? "Photo" : "Reference");
        painter.drawImage(half.adjusted(0, caption, 0, 0), strips_.at(k));
    }
}

} // namespace otlab
