#include "widgets/plots/convergence_plot.h"

#include "picture/style.h"
#include "widgets/plots/legend_place.h"
#include "widgets/plots/line_style.h"
#include "widgets/theme.h"

#include <qcustomplot.h>

namespace otlab {

namespace {

/// Zero has no place on a log axis, and below this everything is rounding.
constexpr double floorOfErrors = 1e-17;
constexpr std::array quantityTitles{"certified gap", "true gap", "objective and lower bound",
                                    "marginal error", "KKT residual"};
constexpr std::array againstTitles{"iteration", "inner iteration", "seconds"};

/// `exact` drops to rounding error in one step, which must not flatten every other curve. So a few
/// values far below all the rest are left out, and arrows on the axis point to them.
QCPRange rangeOfErrors(std::vector<double> errors, bool severalCurves)
{
    std::erase_if(errors, [](double error) { return !std::isfinite(error); });
    if (errors.empty())
        return {0.1, 1};
    std::ranges::sort(errors);
    const auto few = errors.begin() + (severalCurves ? std::ssize(errors) / 4 + 1 : 1);
    const auto last = std::adjacent_find(
        errors.begin(), few, [](double low, double next) { return low < 1e-12 && next > 1e4 * low; });
    const double least = last == few ? errors.front() : last[1] / 10;
    return {std::pow(10, std::floor(std::log10(least) - 0.05)), std::max(2 * errors.back(), 20 * least)};
}

} // namespace

ConvergencePlot::ConvergencePlot() : Plot("Convergence")
{
    setPlaceholder("Each run draws its curve here.");
    addPainting(canvas().axisRect(), [this](QCPPainter& painter) {
        paintBands(painter);
        paintMarks(painter);
    });
    addOverlay([this](QCPPainter& painter) { paintCrosshair(painter); });
    canvas().setAutoAddPlottableToLegend(false);
}

void ConvergencePlot::setCurves(std::vector<Curve> curves)
{
    curves_ = std::move(curves);
    refresh();
}

void ConvergencePlot::setView(const View& view)
{
    view_ = view;
    resetZoom();
}

void ConvergencePlot::setMarker(std::optional<Index> iteration)
{
    marker_ = iteration;
    refresh();
}

double ConvergencePlot::xOf(const Record& record) const
{
    if (view_.against == Against::Seconds)
        return record.seconds;
    return double(view_.against == Against::Iterations ? record.iteration
                                                       : std::max<Index>(1, record.innerIterations));
}

double ConvergencePlot::yOf(const Curve& curve, const Record& record) const
{
    std::optional<double> error;
    switch (view_.quantity) {
    case Quantity::Objective:
        return view_.logY && record.objective <= 0 ? qQNaN() : record.objective;
    case Quantity::TrueGap:
        if (curve.optimum)
            error = trueGap(record.objective, *curve.optimum);
        break;
    case Quantity::Gap:
        error = record.gap;
        break;
    case Quantity::MarginalError:
        error = record.marginalError;
        break;
    case Quantity::Kkt:
        error = record.kkt;
        break;
    }
    return error ? std::max(*error, floorOfErrors) : qQNaN();
}

ConvergencePlot::Spread ConvergencePlot::spreadAt(const Curve& curve, const Record& record) const
{
    const double own = yOf(curve, record);
    Spread spread{own, own, own};
    double count = 1;
    for (const Curve& draw : curve.draws) {
        const auto after = std::ranges::upper_bound(draw.records, xOf(record), {},
                                                    [this](const Record& each) { return xOf(each); });
        if (const double y = yOf(draw, after == draw.records.begin() ? *after : after[-1]); !std::isnan(y))
            spread = {spread.mean + (y - spread.mean) / ++count, std::min(spread.low, y),
                      std::max(spread.high, y)};
    }
    return spread;
}

void ConvergencePlot::paintBands(QCPPainter& painter) const
{
    painter.setPen(Qt::NoPen);
    for (const Curve& curve : curves_) {
        QPolygonF band;
        for (std::size_t k = 0; k < curve.records.size() && !curve.draws.empty(); ++k) {
            const auto [mean, low, high] = spreadAt(curve, curve.records[k]);
            const double x = canvas().xAxis->coordToPixel(xOf(curve.records[k]));
            if (std::isnan(mean))
                continue;
            band.append({x, canvas().yAxis->coordToPixel(high)});
            band.prepend({x, canvas().yAxis->coordToPixel(low)});
        }
        painter.setBrush(withAlpha(runColor(curve.color), 36));
        painter.drawPolygon(band);
    }
}

bool ConvergencePlot::isEmpty() const
{
    return std::ranges::all_of(curves_, [this](const Curve& curve) {
        return curve.records.empty() || std::isnan(yOf(curve, curve.records.back()));
    });
}

std::unique_ptr<Plot> ConvergencePlot::withSameContents() const
{
    auto other = std::make_unique<ConvergencePlot>();
    other->curves_ = curves_;
    other->view_ = view_;
    return other;
}

bool ConvergencePlot::isFaded(const Curve& curve) const
{
    return !printStyle() && curves_.size() > 6 && !curve.selected &&
           std::ranges::any_of(curves_, &Curve::selected);
}

QCPGraph* ConvergencePlot::addLine(const Curve& curve, bool bound)
{
    QVector<double> x;
    QVector<double> y;
    for (const Record& record : curve.records) {
        x << xOf(record);
        y << (!bound                                 ? spreadAt(curve, record).mean
              : view_.logY && record.lowerBound <= 0 ? qQNaN()
                                                     : record.lowerBound);
    }
    // Hairlines are drawn many times as fast, which matters once there is a crowd.
    const double onScreen = curve.selected && !bound ? 2.3 : curves_.size() > 32 ? 0 : bound ? 1.2 : 1.5;
    const QPen pen(withAlpha(runColor(curve.color), isFaded(curve) ? 105 : 255),
                   printStyle() ? (bound ? 0.7 : 1.4) : onScreen);
    const int pattern = printStyle() && printStyle()->dashes ? static_cast<int>(&curve - curves_.data())
                                                             : curve.color / runColorCount;
    QCPGraph* graph = canvas().addGraph();
    graph->setData(x, y, true);
    graph->setPen(dashed(pen, bound && !printStyle() ? 2 : pattern));
    graph->setName(fontMetrics().elidedText(curve.name, Qt::ElideRight, canvas().viewport().width() * 2 / 3));
    return graph;
}

void ConvergencePlot::addGuides(const Theme& theme)
{
    const Curve& anchor = currentCurve() ? *currentCurve() : curves_.back();
    if (anchor.records.empty())
        return;
    const double from = xOf(anchor.records.front());
    const double to = canvas().xAxis->range().upper;
    for (const int power : {1, 2}) {
        QCPGraph* guide = canvas().addGraph();
        for (int k = 0; k <= 100; ++k) {
            const double ratio = std::pow(to / from, k / 100.0);
            guide->addData(from * ratio, yOf(anchor, anchor.records.front()) / std::pow(ratio, power));
        }
        guide->setPen(QPen(theme.muted, 1, power == 1 ? Qt::DashLine : Qt::DotLine));
        guide->setName(power == 1 ? "1/k" : "1/k²");
        guide->addToLegend();
    }
}

void ConvergencePlot::fitAxes()
{
    QCPAxis* x = canvas().xAxis;
    QCPAxis* y = canvas().yAxis;
    canvas().rescaleAxes();
    double first = HUGE_VAL;
    double last = 0;
    std::vector<double> errors;
    for (const Curve& curve : curves_) {
        for (const Record& record : curve.records)
            errors.push_back(spreadAt(curve, record).mean);
        first = curve.records.empty() ? first : std::min(first, xOf(curve.records.front()));
        last = curve.records.empty() ? last : std::max(last, xOf(curve.records.back()));
    }
    last = std::max(last, view_.against == Against::Seconds ? 1e-4 : 4);
    if (view_.logX)
        x->setRange(0.9 * first, std::max(1.15 * last, 10 * first));
    else
        x->setRange(0, 1.03 * last);
    if (view_.logY && view_.quantity != Quantity::Objective)
        y->setRange(rangeOfErrors(errors, curves_.size() > 1));
    else
        y->scaleRange(1.08,
                      view_.logY ? std::sqrt(y->range().lower * y->range().upper) : y->range().center());
}

void ConvergencePlot::populate(const Theme& theme)
{
    QCustomPlot& plot = canvas();
    plot.clearGraphs();
    setLogarithmic(plot.xAxis, view_.logX);
    setLogarithmic(plot.yAxis, view_.logY);
    plot.xAxis->setLabel(againstTitles.at(static_cast<std::size_t>(view_.against)));
    plot.yAxis->setLabel(quantityTitles.at(static_cast<std::size_t>(view_.quantity)));

    plot.legend->setVisible(false);
    if (isEmpty())
        return;
    const bool fewEnough =
        printStyle() || std::ssize(curves_) * (fontMetrics().height() - 3) < plot.viewport().height();
    std::vector<QCPGraph*> unselected;
    for (const Curve& curve : curves_) {
        QCPGraph* graph = addLine(curve, false);
        if (fewEnough || curve.selected)
            graph->addToLegend();
        if (curve.selected)
            graph->setLayer("axes"); // above the others
        else
            unselected.push_back(graph);
        if (view_.quantity == Quantity::Objective)
            addLine(curve, true);
    }
    if (!zoomed())
        fitAxes();
    applyLimits();
    if (view_.guides && view_.quantity != Quantity::Objective)
        addGuides(theme);

    if (arrangeLegend(plot, legendPlace()) || legendPlace() == LegendPlace::None)
        return;
    // On the screen the table of runs is a legend too, so this one gives way. In print it cannot.
    for (QCPGraph* graph : printStyle() ? std::vector<QCPGraph*>() : unselected)
        graph->removeFromLegend();
    arrangeLegend(plot, printStyle() ? LegendPlace::Above : LegendPlace::Auto);
}

void ConvergencePlot::paintMarks(QCPPainter& painter) const
{
    const auto dot = [&](const Curve& curve, const Record& record, double radius) {
        if (const double y = spreadAt(curve, record).mean; !std::isnan(y)) {
            painter.setBrush(withAlpha(runColor(curve.color), isFaded(curve) ? 130 : 255));
            const QPointF at(canvas().xAxis->coordToPixel(xOf(record)), canvas().yAxis->coordToPixel(y));
            const QPointF foot(at.x(), canvas().axisRect()->bottom());
            if (at.y() > foot.y() && !zoomed())
                painter.drawPolygon(QPolygonF{foot, foot + QPointF(-6, -10), foot + QPointF(6, -10)});
            else
                painter.drawEllipse(at, radius, radius);
        }
    };
    painter.setPen(QPen(colors().surface, 1));
    for (const Curve& curve : curves_) {
        if (curve.records.empty())
            continue;
        dot(curve, curve.records.back(), printStyle() ? 2.6 : 3.5);
        if (curve.current && marker_)
            dot(curve,
                *std::ranges::lower_bound(curve.records.begin(), curve.records.end() - 1, *marker_, {},
                                          &Record::iteration),
                6);
    }
}

const Curve* ConvergencePlot::currentCurve() const
{
    const auto found = std::ranges::find_if(
        curves_, [](const Curve& curve) { return curve.current && !curve.records.empty(); });
    return found != curves_.end() ? &*found : nullptr;
}

std::vector<std::pair<const Curve*, double>> ConvergencePlot::readingsAt(double x) const
{
    std::vector<std::pair<const Curve*, double>> readings;
    for (const Curve& curve : curves_) {
        const auto after = std::ranges::lower_bound(curve.records, x, {},
                                                    [this](const Record& record) { return xOf(record); });
        if (after == curve.records.end())
            continue;
        const bool earlierIsNearer = after != curve.records.begin() && x - xOf(after[-1]) < xOf(*after) - x;
        if (const double y = spreadAt(curve, earlierIsNearer ? after[-1] : *after).mean; !std::isnan(y))
            readings.emplace_back(&curve, y);
    }
    std::ranges::stable_sort(readings, std::greater(), [](const auto& reading) { return reading.second; });
    return readings;
}

void ConvergencePlot::point(const Pointer& pointer)
{
    pointer_ = pointer;
    refreshOverlay();
}

void ConvergencePlot::paintCrosshair(QCPPainter& painter) const
{
    if (pointer_.act != Pointer::Act::Hover || !pointer_.inside)
        return;
    const QRect area = canvas().axisRect()->rect();
    const double x = canvas().xAxis->pixelToCoord(pointer_.pixel.x());
    painter.setFont(canvas().xAxis->tickLabelFont());
    const QFontMetrics font = painter.fontMetrics();
    auto readings = readingsAt(x);
    const auto distanceOf = [&](const auto& reading) {
        return std::abs(pixelOf({x, reading.second}).y() - pointer_.pixel.y());
    };
    while (!readings.empty() && (std::ssize(readings) + 2) * font.height() > height())
        readings.erase(std::ranges::max_element(readings, {}, distanceOf));

    painter.setPen(QPen(colors().faint, 1));
    painter.drawLine(QLineF(pointer_.pixel.x(), area.top(), pointer_.pixel.x(), area.bottom()));
    const QString title = canvas().xAxis->label() + " " +
                          toQt(view_.against == Against::Seconds ? rounded(x) : withCommas(std::llround(x)));
    const int digits = view_.quantity == Quantity::Objective ? 7 : 2;
    int widest = font.horizontalAdvance(title);
    for (const auto& [curve, y] : readings)
        widest = std::max(widest, font.horizontalAdvance(curve->name + toQt(rounded(y, digits))) + 26);
    QRectF box(pointer_.pixel.x() + 12, area.top(), std::min(widest + 14, width() * 2 / 3),
               double(readings.size() + 1) * font.height() + 8);
    if (box.right() > width() - 2)
        box.moveLeft(std::max(2.0, pointer_.pixel.x() - 12 - box.width()));
    box.moveBottom(std::min<double>(box.bottom(), height() - 2));
    painter.setPen(QPen(colors().surface, 1));
    for (const auto& [curve, y] : readings) {
        painter.setBrush(QColor(runColor(curve->color)));
        if (area.contains(pixelOf({x, y}).toPoint()))
            painter.drawEllipse(pixelOf({x, y}), 3.5, 3.5);
    }
    painter.setPen(colors().line);
    painter.setBrush(withAlpha(colors().surface, 238));
    painter.drawRoundedRect(box, 4, 4);
    QRectF line(box.left() + 7, box.top() + 4, box.width() - 14, font.height());
    painter.setPen(colors().muted);
    painter.drawText(line, title);
    const auto nearest = std::ranges::min_element(readings, {}, distanceOf);
    for (const auto& [curve, y] : readings) {
        line.translate(0, font.height());
        const QString value = toQt(rounded(y, digits));
        painter.fillRect(QRectF(line.left(), line.center().y() - 4, 8, 8), QColor(runColor(curve->color)));
        painter.setPen(curve == nearest->first ? colors().link : colors().text);
        painter.drawText(line.adjusted(13, 0, 0, 0),
                         font.elidedText(curve->name, Qt::ElideRight,
                                         int(line.width()) - 20 - font.horizontalAdvance(value)));
        painter.drawText(line, Qt::AlignRight, value);
    }
}

PlotData ConvergencePlot::plotData() const
{
    PlotData table{{"run", "iteration", "inner_iterations", "seconds", "objective", "lower_bound", "gap",
                    "marginal_error", "kkt", "optimum"}};
    const auto cell = [](const std::optional<double>& value) {
        return value ? PlotData::Cell(*value) : PlotData::Cell();
    };
    for (const Curve& curve : curves_) {
        for (const Record& r : curve.records)
            table.rows.push_back({curve.name.toStdString(), double(r.iteration), double(r.innerIterations),
                                  r.seconds, r.objective, r.lowerBound, r.gap, cell(r.marginalError),
                                  cell(r.kkt), cell(curve.optimum)});
    }
    return table;
}

} // namespace otlab
