#include "widgets/plots/plan_plot.h"

#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/plots/geometry.h"
#include "widgets/plots/marginal_strip.h"
#include "widgets/plots/plan_axes.h"
#include "widgets/theme.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

constexpr double decadesShown = 6;

QString pointName(const Measure& measure, Index i)
{
    const QString number =
        measure.layout == Measure::Layout::Grid
            ? QString("%1 (row %2, column %3)").arg(i).arg(i / measure.gridCols).arg(i % measure.gridCols)
        : measure.dimension == 1 ? QString("%1, at %2").arg(i).arg(toQt(rounded(measure.positions[i], 6)))
                                 : QString::number(i);
    return measure.labels.empty() ? number : toQt(measure.labels[i]) + " (" + number + ")";
}

Extent extentOf(const QCPAxis& axis, Index size, double pixels)
{
    const Index first = std::clamp<Index>(std::llround(axis.range().lower + 1e-6), 0, size - 1);
    const Index last = std::clamp<Index>(std::llround(axis.range().upper - 1e-6), first, size - 1);
    // Cells of two pixels keep a support of single entries plain to see.
    return {first, last - first + 1, std::max<Index>(16, std::llround(pixels / 2))};
}

void keepWithin(QCPAxis& axis, Index size)
{
    QCPRange range = axis.range();
    if (range.size() < 1)
        range = {range.center() - 0.5, range.center() + 0.5};
    axis.setRange(range.bounded(-0.5, double(size) - 0.5));
}

} // namespace

PlanPlot::PlanPlot()
    : Plot("Plan"), top_(new QCPAxisRect(&canvas(), false)), side_(new QCPAxisRect(&canvas(), false)),
      bar_(makeColorBar())
{
    setPlaceholder("The plan appears here: how much mass goes from each source to each target.");
    QCustomPlot& plot = canvas();
    QCPAxisRect* main = plot.axisRect();
    QCPLayoutGrid* grid = plot.plotLayout();
    grid->insertRow(0);
    grid->addElement(0, 0, top_);
    grid->addElement(1, 1, side_);
    grid->addElement(1, 2, bar_);
    grid->setRowSpacing(0);
    grid->setColumnSpacing(0);
    grid->setRowStretchFactor(0, 0.15);
    grid->setColumnStretchFactor(1, 0.11);
    grid->setMargins({0, 2, 0, 0});

    auto* sides = new QCPMarginGroup(&plot);
    auto* ends = new QCPMarginGroup(&plot);
    for (QCPLayoutElement* element : std::initializer_list<QCPLayoutElement*>{main, top_, side_, bar_}) {
        element->setMinimumMargins({0, 2, 2, 0});
        if (element == main || element == top_)
            element->setMarginGroup(QCP::msLeft | QCP::msRight, sides);
        if (element != top_)
            element->setMarginGroup(QCP::msTop | QCP::msBottom, ends);
    }
    top_->setMinimumSize(10, 22);
    side_->setMinimumSize(22, 10);
    bar_->setMinimumMargins({6, 2, 2, 0});
    plot.yAxis->setRangeReversed(true);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis}) {
        axis->grid()->setVisible(false);
    }

    addPainting(main, [this, main](QCPPainter& painter) {
        if (isEmpty())
            return;
        const auto& [rows, cols] = picture_->viewport;
        const auto corner = [this](Index row, Index col) {
            return QPointF(canvas().xAxis->coordToPixel(double(col) - 0.5),
                           canvas().yAxis->coordToPixel(double(row) - 0.5));
        };
        painter.fillRect(main->rect(), QColor(heatColor(0, colorMap())));
        drawPixels(painter,
                   {corner(rows.first, cols.first), corner(rows.first + rows.count, cols.first + cols.count)},
                   cells_);
    });
    for (QCPAxisRect* area : {top_, side_}) {
        addPainting(area, [this, area](QCPPainter& painter) {
            if (isEmpty())
                return;
            const bool targets = area == top_;
            const Chart& chart = *picture_->chart;
            const QCPRange range = (targets ? canvas().xAxis : canvas().yAxis)->range();
            const MarginalStrip strip{targets ? chart.target : chart.source,
                                      targets ? picture_->received : picture_->sent,
                                      targets ? Qt::Horizontal : Qt::Vertical,
                                      range.lower,
                                      range.upper,
                                      otlab::describe(chart.problem->kind).keepsMasses};
            strip.paint(painter, area->rect(), colors(), targets ? colors().target : colors().source);
        });
    }
    addOverlay([this](QCPPainter& painter) { paintHighlight(painter); });
    connect(&plot, &QCustomPlot::afterReplot, this, &PlanPlot::reportViewport);
}

void PlanPlot::setPicture(std::shared_ptr<const PlanPicture> picture)
{
    if (!picture || !picture_ || picture->chart != picture_->chart)
        forgetZoom();
    picture_ = std::move(picture);
    refresh();
}

void PlanPlot::setLogarithmicColor(bool logarithmic)
{
    logarithmic_ = logarithmic;
    refresh();
}

void PlanPlot::setLargest(double largest)
{
    if (std::exchange(sharedLargest_, largest) != largest)
        refresh();
}

void PlanPlot::setShowsColorBar(bool shown)
{
    bar_->setVisible(shown);
    refresh();
}

double PlanPlot::largest() const
{
    return std::clamp(std::max(sharedLargest_, picture_->largest), 1e-200, 1e200);
}

/// In print, a cell that is smaller than a dot or a hairline would vanish, so it pools them first.
void PlanPlot::colorCells()
{
    const auto& [rows, cols] = picture_->viewport;
    Index most = std::max(rows.pixels, cols.pixels);
    if (const FigureStyle* style = printStyle()) {
        const double inches = 0.65 * std::min(canvas().viewport().width(), canvas().viewport().height()) *
                              style->fontSize / printedTextSize / 72;
        most = std::max<Index>(16, std::llround(inches * std::min(style->dpi, 200)));
    }
    const auto width = static_cast<int>(std::min(cols.pixels, most));
    const auto height = static_cast<int>(std::min(rows.pixels, most));
    std::vector<float> pooled(std::size_t(width) * height);
    for (Index row = 0; row < rows.pixels; ++row) {
        float* line = &pooled[row * height / rows.pixels * width];
        for (Index col = 0; col < cols.pixels; ++col) {
            float& cell = line[width == cols.pixels ? col : col * width / cols.pixels];
            cell = std::max(cell, picture_->cells[row * cols.pixels + col]);
        }
    }
    cells_ = QImage(width, height, QImage::Format_RGB32);
    const auto unit = static_cast<float>(picture_->largest / largest());
    const QRgb empty = heatColor(0, colorMap());
    std::ranges::transform(pooled, reinterpret_cast<QRgb*>(cells_.bits()), [&](float cell) {
        const float level = cell * unit;
        return level < 1e-6F
                   ? empty
                   : heatColor(logarithmic_ ? 1 + std::log10(level) / decadesShown : level, colorMap());
    });
}

void PlanPlot::populate(const Theme& /*theme*/)
{
    if (isEmpty())
        return;
    colorCells();
    QCustomPlot& plot = canvas();
    if (!zoomed()) {
        plot.xAxis->setRange(-0.5, double(picture_->plan.cols()) - 0.5);
        plot.yAxis->setRange(-0.5, double(picture_->plan.rows()) - 0.5);
    }
    QSizeF room = 0.55 * QSizeF(plot.viewport().size());
    room.setWidth(
        std::clamp(plot.viewport().width() - 170.0, room.width() / 2, room.width())); // less labels and bar
    markPlanAxis(*plot.xAxis, "target", *picture_->chart, room.width());
    markPlanAxis(*plot.yAxis, "source", *picture_->chart, room.height());
    bar_->setDataScaleType(logarithmic_ ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    setLogarithmic(bar_->axis(), logarithmic_);
    bar_->setDataRange({logarithmic_ ? largest() * std::pow(10, -decadesShown) : 0, largest()});
    bar_->setLabel("mass");
    bar_->setMinimumMargins({6, 2, 2, 0});
    dress(bar_);
}

std::unique_ptr<Plot> PlanPlot::withSameContents() const
{
    auto other = std::make_unique<PlanPlot>();
    other->picture_ = picture_;
    other->film_ = film_;
    other->logarithmic_ = logarithmic_;
    other->sharedLargest_ = sharedLargest_;
    return other;
}

double PlanPlot::aspect() const
{
    return std::clamp(canvas().xAxis->range().size() / canvas().yAxis->range().size(), 0.5, 2.0);
}

Plot::Sharpening PlanPlot::sharpening(bool withFrames)
{
    return [this, shown = picture_,
            film = withFrames ? film_ : std::vector<Frame>()](const std::stop_token& stop) {
        const auto pictureAt = [&](const Plan& plan, Index pixels) {
            Viewport viewport = shown->viewport;
            viewport.rows.pixels = viewport.cols.pixels = pixels;
            return std::make_shared<const PlanPicture>(
                pictureOf(shown->chart, plan, viewport, Detail::Full, stop));
        };
        std::vector<std::shared_ptr<const PlanPicture>> pictures;
        pictures.reserve(film.size());
        for (const Frame& frame : film)
            pictures.push_back(pictureAt(frame.plan, 300));
        return [this, pictures, picture = pictureAt(shown->plan, 1200)] {
            picture_ = picture;
            filmPictures_ = pictures;
        };
    };
}

void PlanPlot::showFrame(int frame)
{
    picture_ = filmPictures_.at(frame);
    sharedLargest_ = filmPictures_.back()->largest;
    setCaption(film_[frame].caption);
}

void PlanPlot::setHighlight(Index source)
{
    if (std::exchange(highlight_, source) != source)
        refreshOverlay();
}

void PlanPlot::paintHighlight(QCPPainter& painter) const
{
    if (highlight_ < 0 || highlight_ >= picture_->plan.rows())
        return;
    const auto place = double(picture_->chart->source.place[highlight_]);
    const QRect area = canvas().xAxis->axisRect()->rect();
    const QRectF row(QPointF(area.left(), pixelOf({0, place - 0.5}).y() - 1.5),
                     QPointF(side_->right(), pixelOf({0, place + 0.5}).y() + 1.5));
    painter.setPen(QPen(Theme::dark().link, 1));
    painter.setBrush(withAlpha(Theme::dark().link, 45));
    if (row.intersects(area))
        painter.drawRect(row);
}

void PlanPlot::rangesChanged()
{
    if (isEmpty())
        return;
    keepWithin(*canvas().xAxis, picture_->plan.cols());
    keepWithin(*canvas().yAxis, picture_->plan.rows());
    canvas().replot(QCustomPlot::rpQueuedReplot);
}

void PlanPlot::reportViewport()
{
    if (isEmpty())
        return;
    const QRect area = canvas().xAxis->axisRect()->rect();
    // The area moves by a pixel or two with the labels; that is no reason for a new picture.
    const auto steady = [](int pixels) { return 16.0 * std::ceil(pixels / 16.0); };
    emit viewportChanged({extentOf(*canvas().yAxis, picture_->plan.rows(), steady(area.height())),
                          extentOf(*canvas().xAxis, picture_->plan.cols(), steady(area.width()))});
}

QString PlanPlot::describe(double row, double col) const
{
    const Chart& chart = *picture_->chart;
    const auto& [rows, cols] = picture_->viewport;
    const Index rowPlace = std::clamp<Index>(std::llround(row), 0, picture_->plan.rows() - 1);
    const Index colPlace = std::clamp<Index>(std::llround(col), 0, picture_->plan.cols() - 1);
    // A cell shows the largest of its entries, so that is the one to name.
    const Index rowReach = std::min<Index>(rows.count / rows.pixels / 2, 16);
    const Index colReach = cols.count / cols.pixels / 2;
    Plan::Entry best{chart.source.order[rowPlace], chart.target.order[colPlace], 0};
    PlanRow entries;
    for (Index place = std::max<Index>(0, rowPlace - rowReach);
         place <= std::min(rowPlace + rowReach, picture_->plan.rows() - 1); ++place) {
        picture_->plan.row(chart.source.order[place], entries);
        for (std::size_t k = 0; k < entries.targets.size(); ++k) {
            if (std::abs(chart.target.place[entries.targets[k]] - colPlace) <= colReach &&
                entries.masses[k] > best.mass)
                best = {chart.source.order[place], entries.targets[k], entries.masses[k]};
        }
    }
    const Problem& problem = *chart.problem;
    return QString("Source %1\nTarget %2\nMass %3\nCost %4")
        .arg(pointName(problem.source, best.source), pointName(problem.target, best.target),
             toQt(rounded(best.mass, 4)), toQt(rounded(problem.cost(best.source, best.target), 4)));
}

void PlanPlot::point(const Pointer& pointer)
{
    const bool hovers = pointer.act == Pointer::Act::Hover;
    const Chart& chart = *picture_->chart;
    QString text;
    Index source = -1;
    if (hovers && pointer.inside) {
        text = describe(pointer.at.y(), pointer.at.x());
        source =
            chart.source.order[std::clamp<Index>(std::llround(pointer.at.y()), 0, picture_->plan.rows() - 1)];
    } else if (hovers && (top_->rect().contains(pointer.pixel.toPoint()) ||
                          side_->rect().contains(pointer.pixel.toPoint()))) {
        text = QString("Filled: the wanted masses\nLine: the plan's own") +
               (otlab::describe(chart.problem->kind).keepsMasses
                    ? "\nHatched: left over, or not delivered\nGreen: in excess"
                    : "");
    }
    QToolTip::showText(mapToGlobal(pointer.pixel.toPoint()),
                       text.isEmpty() ? text : plainToolTip(text).replace("pre-wrap", "pre"), this);
    emit hovered(source);
}

} // namespace otlab
