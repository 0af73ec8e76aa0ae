#include "widgets/plots/figure.h"

#include "otlab/problem.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <qcustomplot.h>

namespace otlab {

namespace {

constexpr double pointsPerMillimeter = 72 / FigureStyle::millimetersPerInch;
constexpr int captionHeight = Plot::printedTextSize + 7;

/// In the units that plots are printed in.
QSizeF pageOf(const FigureStyle& style)
{
    return style.millimeters * (pointsPerMillimeter * Plot::printedTextSize / style.fontSize);
}

/// The columns and rows whose cells come nearest to a plot's usual shape.
QSize gridFor(int count, QSizeF page)
{
    const auto sizeWith = [&](int columns) {
        const int rows = (count + columns - 1) / columns;
        return std::min(page.width() / columns / 1.2, page.height() / rows);
    };
    int columns = count;
    for (int fewer = count - 1; fewer > 0; --fewer)
        columns = sizeWith(fewer) > sizeWith(columns) ? fewer : columns;
    return {columns, (count + columns - 1) / columns};
}

void paint(const Figure& figure, QPaintDevice& device, double deviceWidth, bool vector)
{
    const QSizeF page = pageOf(figure.style);
    const auto count = static_cast<int>(figure.panels.size());
    const QSize grid = gridFor(count, page);
    const QSize cell(int(page.width()) / grid.width(), int(page.height()) / grid.height());
    QCPPainter painter(&device);
    painter.setMode(QCPPainter::pmVectorized, vector);
    painter.setMode(QCPPainter::pmNonCosmetic);
    painter.setMode(QCPPainter::pmNoCaching);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.scale(deviceWidth / page.width(), deviceWidth / page.width());
    for (int k = 0; k < count; ++k) {
        Plot& plot = *figure.panels[k];
        FigureStyle style = figure.style;
        if (plot.accessibleName() != figure.panels.front()->accessibleName())
            style.x = style.y = {};
        const int above = count > 1 || (figure.captioned && !plot.caption().isEmpty()) ? captionHeight : 0;
        const int row = k / grid.width();
        painter.save();
        painter.translate(k % grid.width() * cell.width(), row * cell.height() + above);
        plot.print(painter, cell - QSize(0, above), style);
        if (above > 0) {
            const QString caption = (count > 1 ? QString("(%1) ").arg(QChar('a' + k)) : "") + plot.caption();
            painter.setFont(plot.font());
            painter.setPen(QColor(Qt::black));
            painter.drawText(QRect(0, -above, cell.width(), above), Qt::AlignCenter,
                             plot.fontMetrics().elidedText(caption, Qt::ElideRight, cell.width() - 8));
        }
        painter.restore();
    }
}

} // namespace

void Figure::validate() const
{
    const QSizeF page = pageOf(style);
    const QSize grid = gridFor(std::max(1, static_cast<int>(panels.size())), page);
    if (page.width() / grid.width() < 130 || page.height() / grid.height() < 90)
        throw UsageError(
            "the figure is too small for its text; give it more room, a smaller font or fewer panels");
    if (double(style.pixels().width()) * style.pixels().height() > 2e8)
        throw UsageError("the figure would have over 200 million pixels; make it smaller, or lower its dpi");
}

QImage Figure::image() const
{
    QImage result(style.pixels(), QImage::Format_RGB32);
    result.fill(Qt::white);
    paint(*this, result, result.width(), false);
    result.setDotsPerMeterX(qRound(1000 * style.dpi / FigureStyle::millimetersPerInch));
    result.setDotsPerMeterY(result.dotsPerMeterX());
    return result;
}

QByteArray Figure::drawing(const QString& format) const
{
    const QString title = panels.front()->accessibleName();
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == "pdf") {
        QPdfWriter writer(&buffer);
        writer.setResolution(720);
        writer.setPageSize(QPageSize(style.millimeters, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        writer.setTitle(title);
        writer.setCreator("OT Lab");
        paint(*this, writer, 10 * pointsPerMillimeter * style.millimeters.width(), true);
        return buffer.data();
    }
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(254);
    generator.setSize((10 * style.millimeters).toSize());
    generator.setViewBox(QRectF({}, pageOf(style)));
    generator.setTitle(title);
    generator.setDescription("Drawn by OT Lab");
    paint(*this, generator, pageOf(style).width(), true);
    // A label may hold characters that XML forbids, which Qt writes as they are.
    static const QRegularExpression forbidden(R"([\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}])");
    return QString::fromUtf8(buffer.data()).remove(forbidden).toUtf8();
}

int Figure::frameCount() const
{
    return std::ranges::max(panels, {}, &Plot::frameCount)->frameCount();
}

QImage Figure::frame(int number) const
{
    constexpr double mostPixels = 900;
    for (Plot* plot : panels) {
        if (plot->frameCount() > 0)
            plot->showFrame(number * (plot->frameCount() - 1) / std::max(1, frameCount() - 1));
    }
    Figure small = *this;
    small.captioned = true;
    small.style.dpi =
        std::min(style.dpi, qCeil(mostPixels * FigureStyle::millimetersPerInch /
                                  std::max(style.millimeters.width(), style.millimeters.height())));
    return small.image();
}

} // namespace otlab
