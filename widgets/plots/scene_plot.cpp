#include "widgets/plots/scene_plot.h"

#include "widgets/plots/legend_place.h"
#include "widgets/plots/line_style.h"
#include "widgets/theme.h"

#include <qcustomplot.h>

namespace otlab {

namespace {
/// More points than this in one series would only thicken the ink.
constexpr std::size_t mostDrawn = 4000;
} // namespace

ScenePlot::ScenePlot(const QString& name) : Plot(name)
{
    canvas().setAutoAddPlottableToLegend(false);
    addOverlay([this](QCPPainter& painter) { paintHighlight(painter); });
    addPainting(canvas().axisRect(), [this](QCPPainter& painter) {
        paintPoints(painter);
        paintMarks(painter);
        paintPictures(painter);
    });
    // Equal scales on both axes depend on the size of the area, which is only known by then.
    // Other ranges have other labels, and so other margins.
    connect(&canvas(), &QCustomPlot::afterLayout, this, [this] {
        if (!fitEvenly())
            return;
        for (const auto phase : {QCPLayoutElement::upMargins, QCPLayoutElement::upLayout})
            canvas().plotLayout()->update(phase);
        fitEvenly();
        placeLegend(canvas());
    });
}

void ScenePlot::setScene(Scene scene, bool sameSubject)
{
    scene_ = std::move(scene);
    if (!sameSubject)
        forgetZoom();
    refresh();
}

std::unique_ptr<Plot> ScenePlot::withSameContents() const
{
    auto other = std::make_unique<ScenePlot>(accessibleName());
    other->scene_ = scene_;
    other->film_ = film_;
    return other;
}

void ScenePlot::showFrame(int frame)
{
    scene_ = film_((1 - std::cos(M_PI * frame / (frameCount() - 1))) / 2);
}

void ScenePlot::setHighlight(std::vector<Scene::Link> links)
{
    if (links.empty() && highlight_.empty())
        return;
    highlight_ = std::move(links);
    refreshOverlay();
}

void ScenePlot::paintHighlight(QCPPainter& painter) const
{
    painter.setClipRect(canvas().axisRect()->rect().adjusted(-6, 0, 6, 6));
    painter.setBrush(Qt::NoBrush);
    const QColor color = scene_.pictures.empty() ? colors().accent : Theme::dark().link;
    for (const Scene::Link& link : highlight_) {
        QPolygonF pixels = link.path;
        std::ranges::transform(pixels, pixels.begin(), [this](QPointF at) { return pixelOf(at); });
        painter.setPen(QPen(withAlpha(color, 60 + qRound(195 * link.weight)), 1 + 1.5 * link.weight));
        painter.drawPolyline(pixels);
        if (&link == highlight_.data())
            painter.drawEllipse(pixels.front(), 5, 5);
    }
}

bool ScenePlot::isEmpty() const
{
    return scene_.curves.empty() && scene_.points.empty() && scene_.pictures.empty();
}

void ScenePlot::addCurve(const Scene::Series& series)
{
    QCPGraph* graph = canvas().addGraph();
    graph->setData({series.x.begin(), series.x.end()}, {series.y.begin(), series.y.end()});
    graph->setPen(QPen(withAlpha(series.color, series.faded ? (scene_.filled ? 175 : 70) : 255),
                       series.x.size() > 600 ? 1 : 1.6));
    if (scene_.filled && series.x.size() <= 24) {
        graph->setLineStyle(QCPGraph::lsImpulse);
        graph->setScatterStyle({QCPScatterStyle::ssDisc, 6});
    } else if (scene_.filled) {
        graph->setBrush(withAlpha(series.color, series.faded ? 28 : 70));
    } else if (series.x.size() <= 24) {
        graph->setScatterStyle({QCPScatterStyle::ssDisc, 5});
    }
    if (printStyle() && printStyle()->dashes && graph->lineStyle() != QCPGraph::lsImpulse)
        graph->setPen(dashed(graph->pen(), canvas().graphCount() - 1));
    graph->setName(series.name);
    if (!series.name.isEmpty())
        graph->addToLegend();
}

void ScenePlot::populate(const Theme& /*theme*/)
{
    QCustomPlot& plot = canvas();
    plot.clearGraphs();
    setLogarithmic(plot.xAxis, scene_.logX);
    setLogarithmic(plot.yAxis, scene_.logY);
    plot.xAxis->setLabel(scene_.xLabel);
    plot.yAxis->setLabel(scene_.yLabel);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis})
        axis->setVisible(scene_.pictures.empty());

    for (const Scene::Series& series : scene_.curves)
        addCurve(series);
    for (const Scene::Series& series : scene_.points) {
        if (series.name.isEmpty())
            continue;
        QCPGraph* key = plot.addGraph(); // it has no data: the points are painted
        key->setLineStyle(QCPGraph::lsNone);
        key->setScatterStyle({QCPScatterStyle::ssDisc, series.color, 6});
        key->setName(series.name);
        key->addToLegend();
    }
    arrangeLegend(plot, legendPlace());
    if (!scene_.curves.empty() && !zoomed() && !isHeld())
        fitCurves();
    applyLimits();
}

void ScenePlot::fitCurves()
{
    QCustomPlot& plot = canvas();
    plot.rescaleAxes();
    const QCPRange y = plot.yAxis->range();
    const double below = scene_.filled ? 0 : y.lower - 0.08 * y.size();
    plot.yAxis->setRange(scene_.logY ? y.lower / 1.5 : below,
                         scene_.logY ? 1.5 * y.upper : y.upper + 0.1 * (y.upper - below));
    if (!scene_.frame.isEmpty())
        plot.yAxis->setRange(scene_.frame.top(), scene_.frame.bottom());
    if (scene_.curves.front().x.size() <= 24)
        plot.xAxis->scaleRange(1.1);
}

/// Each is one unit high, and they stand in as many rows as suits the area.
std::vector<QRectF> ScenePlot::picturePlaces() const
{
    const QRect area = canvas().axisRect()->rect();
    double widest = 0;
    for (const Scene::Picture& picture : scene_.pictures)
        widest = std::max(widest, double(picture.image.width()) / picture.image.height());
    const auto count = static_cast<int>(scene_.pictures.size());
    const auto sizeWith = [&](int columns) {
        const int rows = (count + columns - 1) / columns;
        return std::min(area.width() / (columns * (widest + 0.06)), area.height() / (rows * 1.2));
    };
    int columns = count;
    for (int fewer = count - 1; fewer > 0; --fewer)
        columns = sizeWith(fewer) > 1.15 * sizeWith(columns) ? fewer : columns;

    std::vector<QRectF> places;
    for (int k = 0; k < count; ++k) {
        const QImage& image = scene_.pictures[k].image;
        const double width = double(image.width()) / image.height();
        const int row = k / columns;
        places.emplace_back((k % columns) * (widest + 0.06) + (widest - width) / 2, -1.2 * row, width, 1);
    }
    return places;
}

QRectF ScenePlot::bounds() const
{
    QRectF all = scene_.frame;
    if (!all.isEmpty())
        return all;
    for (const QRectF& place : picturePlaces())
        all |= place;
    for (const Scene::Series& series : scene_.points) {
        if (series.x.empty())
            continue;
        const auto [left, right] = std::ranges::minmax(series.x);
        const auto [low, high] = std::ranges::minmax(series.y);
        const double least = 1e-9 * std::max({std::abs(left), std::abs(low), 1e-30});
        all |= QRectF(left, low, right - left + least, high - low + least);
    }
    return all;
}

bool ScenePlot::fitEvenly()
{
    const QRect area = canvas().axisRect()->rect();
    if (zoomed() || isHeld() || !scene_.curves.empty() || isEmpty() || area.isEmpty())
        return false;
    const QRectF all = bounds();
    const bool pictures = !scene_.pictures.empty();
    const int caption = pictures ? fontMetrics().height() + 6 : 0;
    const double room = pictures ? 1.01 : scene_.marks.empty() ? 1.08 : 1.16;
    double across = room * all.width() / area.width();
    double up = room * all.height() / std::max(1, area.height() - caption);
    if (scene_.evenAxes || std::min(across, up) == 0) {
        up = std::max(across * scene_.xUnit, up);
        across = up / scene_.xUnit;
    }
    canvas().xAxis->setRange(all.center().x(), across * area.width(), Qt::AlignCenter);
    canvas().yAxis->setRange(all.center().y() + up * -caption / 2, up * area.height(), Qt::AlignCenter);
    if (!pictures)
        applyLimits();
    canvas().axisRect()->update(QCPLayoutElement::upPreparation); // the ticks, for the new ranges
    return true;
}

void ScenePlot::paintPoints(QCPPainter& painter) const
{
    const bool few = scene_.links.size() <= 60;
    for (const Scene::Link& link : scene_.links) {
        painter.setPen(QPen(withAlpha((printStyle() ? Theme::light() : colors()).muted,
                                      (few ? 70 : 12) + qRound(link.weight * (few ? 110 : 50))),
                            few ? 0.8 + 1.7 * link.weight : 0));
        QPolygonF pixels = link.path;
        std::ranges::transform(pixels, pixels.begin(), [this](QPointF at) { return pixelOf(at); });
        painter.drawPolyline(pixels);
    }
    const bool exporting = painter.modes().testFlag(QCPPainter::pmNoCaching);
    painter.setPen(Qt::NoPen);
    for (const Scene::Series& series : scene_.points) {
        const double radius =
            std::clamp(45 / std::sqrt(double(series.x.size())), 1.2, 4.0) * (exporting ? 0.75 : 1);
        const QColor color = withAlpha(series.color, series.faded ? 100 : 200);
        // On the screen one dot is drawn and then stamped, which is several times as quick.
        const double ratio = devicePixelRatio();
        QPixmap stamp(QSize(10, 10) * ratio);
        stamp.setDevicePixelRatio(ratio);
        stamp.fill(Qt::transparent);
        {
            QPainter stamper(&stamp);
            stamper.setRenderHint(QPainter::Antialiasing);
            stamper.setPen(Qt::NoPen);
            stamper.setBrush(color);
            stamper.drawEllipse(QPointF(5, 5), radius, radius);
        }
        painter.setBrush(color);
        for (std::size_t k = 0; k < series.x.size(); k += 1 + series.x.size() / mostDrawn) {
            const QPointF center = pixelOf({series.x[k], series.y[k]});
            if (exporting)
                painter.drawEllipse(center, radius, radius);
            else if (std::abs(center.x()) < 1e6 && std::abs(center.y()) < 1e6)
                painter.drawPixmap(center - QPointF(5, 5), stamp);
        }
    }
}

void ScenePlot::paintMarks(QCPPainter& painter) const
{
    const QRectF area = canvas().axisRect()->rect();
    const double side =
        std::clamp(std::sqrt(area.width() * area.height() / double(scene_.marks.size() + 1)) / 3, 22.0, 48.0);
    painter.setFont(canvas().xAxis->tickLabelFont());
    painter.setPen(colors().text);
    std::vector<QRectF> taken;
    const auto claim = [&](const QRectF& place) {
        const bool isFree = area.contains(place) && std::ranges::none_of(taken, [&](const QRectF& other) {
                                return other.intersects(place);
                            });
        if (isFree)
            taken.push_back(place);
        return isFree;
    };
    for (const Scene::Mark& mark : scene_.marks) {
        const QPointF at = pixelOf(mark.at);
        if (!mark.image.isNull()) {
            QRectF place({}, QSizeF(mark.image.size()).scaled(side, side, Qt::KeepAspectRatio));
            place.moveCenter(at);
            if (claim(place - QMarginsF(1, 1, 1, 1) * (std::min(place.width(), place.height()) / 4)))
                drawPixels(painter, place, recolored(mark.image, colorMap()));
            continue;
        }
        const QString name = painter.fontMetrics().elidedText(mark.name.simplified(), Qt::ElideRight, 120);
        const QSizeF size = painter.fontMetrics().size(Qt::TextSingleLine, name);
        const double middle = -size.height() / 2;
        for (const QPointF offset :
             {QPointF(6, middle), QPointF(-6 - size.width(), middle), QPointF(-size.width() / 2, 4),
              QPointF(-size.width() / 2, -4 - size.height())}) {
            if (const QRectF place(at + offset, size); claim(place)) {
                painter.fillRect(place.adjusted(0, 2, 0, -2), withAlpha(colors().surface, 190));
                painter.drawText(place, Qt::AlignCenter | Qt::TextDontClip, name);
                break;
            }
        }
    }
}

void ScenePlot::paintPictures(QCPPainter& painter) const
{
    const auto places = picturePlaces();
    for (std::size_t k = 0; k < places.size(); ++k) {
        const QRectF place =
            QRectF(pixelOf(places[k].topLeft()), pixelOf(places[k].bottomRight())).normalized();
        const Scene::Picture& picture = scene_.pictures[k];
        drawPixels(painter, place,
                   picture.masses.empty() ? picture.image : recolored(picture.image, colorMap()));
        painter.setPen(colors().muted);
        painter.setFont(canvas().xAxis->tickLabelFont());
        painter.drawText(QRectF(place.left(), place.bottom() + 3, place.width(), 40),
                         Qt::AlignHCenter | Qt::AlignTop,
                         painter.fontMetrics().elidedText(scene_.pictures[k].name, Qt::ElideMiddle,
                                                          qRound(place.width())));
    }
}

PlotData ScenePlot::plotData() const
{
    PlotData table{{"series", "x", "y"}};
    for (const auto* list : {&scene_.curves, &scene_.points}) {
        for (const Scene::Series& series : *list) {
            for (std::size_t k = 0; k < series.x.size(); ++k)
                table.rows.push_back({series.name.toStdString(), series.x[k], series.y[k]});
        }
    }
    if (!scene_.pictures.empty())
        table.header = {"image", "row", "column", "mass"};
    for (const Scene::Picture& picture : scene_.pictures) {
        for (std::size_t k = 0; k < picture.masses.size(); ++k) {
            const std::size_t row = k / picture.image.width();
            table.rows.push_back({picture.name.toStdString(), double(row), double(k % picture.image.width()),
                                  picture.masses[k]});
        }
    }
    return table;
}

} // namespace otlab
