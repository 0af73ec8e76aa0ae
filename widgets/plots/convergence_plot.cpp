#include "widgets/plots/convergence_plot.h"

#include "picture/style.h"
#include "widgets/plots/legend_place.h"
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

void ConvergencePlot::addLine(const Curve& curve, bool bound, bool named)
{
    QVector<double> x;
    QVector<double> y;
    for (const Record& record : curve.records) {
        x << xOf(record);
        y << (!bound                                 ? spreadAt(curve, record).mean
              : view_.logY && record.lowerBound <= 0 ? qQNaN()
                                                     : record.lowerBound);
    }
    constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DashDotLine};
    // Hairlines are drawn many times as fast, which matters once there is a crowd.
    const double width = curve.current && !bound ? 2.2 : curves_.size() > 32 ? 0 : bound ? 1.2 : 1.5;
    QCPGraph* graph = canvas().addGraph();
    graph->setData(x, y, true);
    graph->setPen(QPen(QColor(runColor(curve.color)), width,
                       bound ? Qt::DotLine : dashes.at(curve.color / runColorCount % dashes.size())));
    graph->setName(
        QFontMetrics(font()).elidedText(curve.name, Qt::ElideRight, canvas().viewport().width() / 2));
    if (named)
        graph->addToLegend();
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
    const bool named = std::ssize(curves_) * (fontMetrics().height() - 3) < plot.viewport().height();
    for (const Curve& curve : curves_) {
        addLine(curve, false, named);
        if (view_.quantity == Quantity::Objective)
            addLine(curve, true, false);
    }
    if (!zoomed())
        fitAxes();
    if (view_.guides && view_.quantity != Quantity::Objective)
        addGuides(theme);

    // The table of runs is a legend too, so this one gives way where there is no room for it.
    const QSize needed = plot.legend->minimumOuterSizeHint();
    const QSize room = plot.viewport().size();
    const bool beside = named && curves_.size() > 6 && needed.width() < 0.36 * room.width() &&
                        needed.height() < room.height() - 15;
    plot.legend->setVisible(beside || (named && 2 * needed.height() < room.height()));
    setLegendBeside(plot, beside);
}

void ConvergencePlot::paintMarks(QCPPainter& painter) const
{
    const auto dot = [&](const Curve& curve, const Record& record, double radius) {
        if (const double y = spreadAt(curve, record).mean; !std::isnan(y)) {
            painter.setBrush(QColor(runColor(curve.color)));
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
        dot(curve, curve.records.back(), 3.5);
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

bool ConvergencePlot::touchesCurrentCurve(QPointF position) const
{
    const Curve* curve = currentCurve();
    const int graph =
        curve ? static_cast<int>(curve - curves_.data()) * (view_.quantity == Quantity::Objective ? 2 : 1)
              : -1;
    if (graph < 0 || graph >= canvas().graphCount())
        return false;
    const double distance = canvas().graph(graph)->selectTest(position, false);
    return distance >= 0 && distance < 14;
}

bool ConvergencePlot::eventFilter(QObject* watched, QEvent* event)
{
    const QEvent::Type type = event->type();
    if (type != QEvent::MouseButtonPress && type != QEvent::MouseMove && type != QEvent::MouseButtonRelease)
        return Plot::eventFilter(watched, event);
    const auto* mouse = static_cast<QMouseEvent*>(event);
    if (type == QEvent::MouseButtonPress)
        scrubbing_ = mouse->button() == Qt::LeftButton && touchesCurrentCurve(mouse->position());
    else if (mouse->buttons() == Qt::NoButton)
        canvas().setCursor(touchesCurrentCurve(mouse->position()) ? Qt::SizeHorCursor : Qt::ArrowCursor);
    const Curve* curve = currentCurve();
    if (!scrubbing_ || !curve)
        return Plot::eventFilter(watched, event);

    const double x = canvas().xAxis->pixelToCoord(mouse->position().x());
    emit scrubbed(std::ranges::min(curve->records, {}, [&](const Record& record) {
                      return std::abs(xOf(record) - x);
                  }).iteration);
    scrubbing_ = type != QEvent::MouseButtonRelease;
    return true;
}

/// Comma and period step along the curve, as they do through a video's frames.
void ConvergencePlot::keyPressEvent(QKeyEvent* event)
{
    const Curve* curve = currentCurve();
    if (!curve || (event->key() != Qt::Key_Comma && event->key() != Qt::Key_Period)) {
        Plot::keyPressEvent(event);
        return;
    }
    const Index last = curve->records.back().iteration;
    const Index now = marker_.value_or(last);
    emit scrubbed(std::clamp<Index>(event->key() == Qt::Key_Comma ? now * 4 / 5 : now * 5 / 4 + 1, 1, last));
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
