#include "widgets/plots/matrix_plot.h"

#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

/// Names as many of the places in view as fit in `pixels`.
void tickByNames(QCPAxis& axis, const MatrixPicture::Edge& edge, double pixels)
{
    const QFontMetrics font(axis.tickLabelFont());
    const double each = pixels / axis.range().size();
    const bool isAcross = axis.orientation() == Qt::Horizontal;
    const auto stride = static_cast<Index>(std::ceil(font.height() * (isAcross ? 1.1 : 1) / each));
    const auto ticks = QSharedPointer<QCPAxisTickerText>::create();
    axis.setTickLabelRotation(0);
    for (Index place = 0; place < std::ssize(edge.order); place += std::max<Index>(1, stride)) {
        if (!axis.range().contains(double(place)))
            continue;
        const QString name =
            font.elidedText(toQt(edge.names[edge.order[place]]).simplified(), Qt::ElideMiddle, 110);
        ticks->addTick(double(place), name);
        if (isAcross && font.horizontalAdvance(name) + 6 > each * double(stride))
            axis.setTickLabelRotation(-60);
    }
    axis.setTicker(ticks);
    axis.grid()->setVisible(false);
}

} // namespace

MatrixPlot::MatrixPlot() : Plot("Distances"), bar_(makeColorBar())
{
    QCustomPlot& plot = canvas();
    plot.plotLayout()->addElement(0, 1, bar_);
    auto* ends = new QCPMarginGroup(&plot);
    plot.axisRect()->setMarginGroup(QCP::msTop | QCP::msBottom, ends);
    plot.axisRect()->setMinimumMargins({4, 8, 2, 4});
    plot.yAxis->setRangeReversed(true);
    bar_->setMarginGroup(QCP::msTop | QCP::msBottom, ends);
    addPainting(plot.axisRect(), [this](QCPPainter& painter) { paintCells(painter); });
}

void MatrixPlot::setPicture(std::shared_ptr<const MatrixPicture> picture)
{
    if (!picture || !picture_ || picture->rows.names != picture_->rows.names)
        forgetZoom();
    picture_ = std::move(picture);
    refresh();
}

std::unique_ptr<Plot> MatrixPlot::withSameContents() const
{
    auto other = std::make_unique<MatrixPlot>();
    other->picture_ = picture_;
    return other;
}

double MatrixPlot::aspect() const
{
    return std::clamp(canvas().xAxis->range().size() / canvas().yAxis->range().size(), 0.25, 4.0);
}

void MatrixPlot::populate(const Theme& theme)
{
    if (isEmpty())
        return;
    const auto rows = static_cast<int>(picture_->rows.order.size());
    const auto cols = static_cast<int>(picture_->cols.order.size());
    double low = 0;
    double high = 1e-200;
    for (const double value : picture_->values) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
    cells_ = QImage(cols, rows, QImage::Format_RGB32);
    for (int row = 0; row < rows; ++row) {
        for (int col = 0; col < cols; ++col) {
            const double value = picture_->values[picture_->cellAt(row, col)];
            cells_.setPixel(col, row,
                            std::isnan(value) ? theme.line.rgb()
                                              : heatColor((value - low) / (high - low), colorMap()));
        }
    }
    QCustomPlot& plot = canvas();
    for (const auto& [axis, count] : {std::pair(plot.xAxis, cols), std::pair(plot.yAxis, rows)})
        axis->setRange(zoomed() ? axis->range().bounded(-0.5, count - 0.5) : QCPRange(-0.5, count - 0.5));
    tickByNames(*plot.xAxis, picture_->cols, std::max(40, plot.viewport().width() - 170));
    tickByNames(*plot.yAxis, picture_->rows, std::max(40, plot.viewport().height() - 100));
    setLogarithmic(bar_->axis(), false);
    bar_->setDataRange({low, high});
    bar_->setLabel(toQt(picture_->quantity));
    dress(bar_);
}

QRectF MatrixPlot::cellRect(Index rowPlace, Index colPlace) const
{
    const auto corner = [&](double offset) {
        return QPointF(canvas().xAxis->coordToPixel(double(colPlace) + offset),
                       canvas().yAxis->coordToPixel(double(rowPlace) + offset));
    };
    return {corner(-0.5), corner(0.5)};
}

void MatrixPlot::paintCells(QCPPainter& painter) const
{
    if (isEmpty())
        return;
    drawPixels(painter, cellRect(0, 0) | cellRect(cells_.height() - 1, cells_.width() - 1), cells_);
    painter.setAntialiasing(true);
    painter.setFont(canvas().xAxis->tickLabelFont());
    const QSizeF size = cellRect(0, 0).size();
    const bool numbersFit = size.width() > painter.fontMetrics().horizontalAdvance("0.0888") + 4 &&
                            size.height() > painter.fontMetrics().height();
    for (int row = 0; row < cells_.height(); ++row) {
        for (int col = 0; col < cells_.width(); ++col) {
            const Index cell = picture_->cellAt(row, col);
            if (std::isnan(picture_->values[cell]) || !(numbersFit || picture_->unfinished[cell]))
                continue;
            const QRectF place = cellRect(row, col);
            painter.setPen(QColor(qGray(cells_.pixel(col, row)) > 140 ? Qt::black : Qt::white));
            if (picture_->unfinished[cell])
                painter.drawLine(QLineF(place.bottomLeft(), place.topRight()));
            if (numbersFit)
                painter.drawText(place, Qt::AlignCenter, toQt(rounded(picture_->values[cell], 3)));
        }
    }
}

void MatrixPlot::point(const Pointer& pointer)
{
    if (!pointer.inside)
        return;
    const Index rowPlace =
        std::clamp<Index>(std::llround(pointer.at.y()), 0, std::ssize(picture_->rows.order) - 1);
    const Index colPlace =
        std::clamp<Index>(std::llround(pointer.at.x()), 0, std::ssize(picture_->cols.order) - 1);
    const Index row = picture_->rows.order[rowPlace];
    const Index col = picture_->cols.order[colPlace];
    const Index cell = picture_->cellAt(rowPlace, colPlace);
    if (pointer.act == Pointer::Act::Press) {
        pressedAt_ = pointer.pixel;
    } else if (pointer.act == Pointer::Act::Release && (pointer.pixel - pressedAt_).manhattanLength() < 4) {
        emit cellClicked(row, col);
    } else if (pointer.act == Pointer::Act::Hover) {
        const double value = picture_->values[cell];
        const std::string figure =
            std::isnan(value) ? "No value"
                              : picture_->quantity + ": " + rounded(value, 6) +
                                    (picture_->unfinished[cell] ? " at most; it did not converge" : "");
        QToolTip::showText(mapToGlobal(pointer.pixel.toPoint()),
                           plainToolTip(toQt(picture_->rows.names[row] + " → " + picture_->cols.names[col] +
                                             "\n" + figure + "\nClick to open this pair"))
                               .replace("pre-wrap", "pre"),
                           this);
    }
}

PlotData MatrixPlot::plotData() const
{
    PlotData table{{"row", "column", "value"}};
    for (Index row = 0; !isEmpty() && row < std::ssize(picture_->rows.order); ++row) {
        for (Index col = 0; col < std::ssize(picture_->cols.order); ++col) {
            const double value = picture_->values[picture_->cellAt(row, col)];
            table.rows.push_back({picture_->rows.names[picture_->rows.order[row]],
                                  picture_->cols.names[picture_->cols.order[col]],
                                  std::isnan(value) ? PlotData::Cell() : value});
        }
    }
    return table;
}

} // namespace otlab
