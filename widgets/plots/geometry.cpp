#include "widgets/plots/geometry.h"

#include "otlab/internal/grid_cells.h"
#include "widgets/theme.h"
#include "widgets/thumbnail.h"

#include <QtMath>
#include <algorithm>
#include <cmath>

namespace otlab {

namespace {

constexpr std::size_t mostLinks = 300;
constexpr std::size_t mostNames = 500;

/// Whether the points are evenly spaced, as a histogram's are.
bool isRegular(const ChartSide& side)
{
    const double first = side.x[side.order.front()];
    const double step =
        (side.x[side.order.back()] - first) / double(std::max<std::size_t>(1, side.x.size() - 1));
    for (std::size_t k = 0; k < side.x.size(); ++k) {
        if (std::abs(side.x[side.order[k]] - first - step * double(k)) > 0.01 * step)
            return false;
    }
    return step > 0;
}

QString sharedTitle(const Problem& problem, Index axis, const QString& otherwise = {})
{
    const QString title = axisTitle(problem.source, axis, otherwise);
    return title.compare(axisTitle(problem.target, axis, otherwise), Qt::CaseInsensitive) == 0 ? title
                                                                                               : otherwise;
}

Scene curvesAt(const Motion& motion, double t, bool moving)
{
    const Chart& chart = *motion.chart;
    const Theme& theme = Theme::current();
    const double low = std::min(std::ranges::min(chart.source.x), std::ranges::min(chart.target.x));
    const double high = std::max(std::ranges::max(chart.source.x), std::ranges::max(chart.target.x));
    const bool regular = isRegular(chart.source);
    const double step = (std::ranges::max(chart.source.x) - std::ranges::min(chart.source.x)) /
                        double(std::max<std::size_t>(1, chart.source.x.size() - 1));
    const auto bins =
        static_cast<Index>(regular ? std::min(std::round((high - low) / step), 2000.0) + 1 : 60);
    std::vector<double> centers(bins);
    for (Index k = 0; k < bins; ++k)
        centers[k] = std::lerp(low, high, double(k) / double(std::max<Index>(1, bins - 1)));

    Scene scene{.xLabel = sharedTitle(*chart.problem, 0, "position"), .yLabel = "mass"};
    const auto addSide = [&](const QString& name, const QColor& color, const ChartSide& side) {
        const bool asItIs = side.x.size() <= 24 || (isRegular(side) && std::ssize(side.x) <= 2001);
        scene.curves.push_back({name, color, asItIs ? side.x : centers,
                                asItIs ? side.masses : curveOf(side, low, high, bins), moving});
    };
    addSide("source", theme.source, chart.source);
    addSide("target", theme.target, chart.target);
    if (!moving)
        return scene;
    if (motion.parcels.size() > 48) {
        scene.curves.push_back({"moving", theme.moving, centers, curveAt(motion, t, low, high, bins)});
        return scene;
    }
    Scene::Series parcels{"moving", theme.moving};
    for (const auto& [i, j, mass] :
         std::span(motion.parcels).first(std::min<std::size_t>(24, motion.parcels.size()))) {
        parcels.x.push_back(chart.underway(i, j, t).first);
        parcels.y.push_back(mass);
    }
    scene.curves.push_back(std::move(parcels));
    return scene;
}

/// A route is broken where it leaves one edge of the page and comes in at the other.
void addRoute(Scene& scene, const Chart& chart, const Plan::Entry& parcel, double weight)
{
    const int steps = chart.across.period > 0 || chart.up.period > 0 ? 24 : 1;
    const auto jumps = [](const ChartAxis& axis, double step) {
        return axis.period > 0 && std::abs(step) > axis.period / 2;
    };
    QPolygonF path;
    for (int k = 0; k <= steps; ++k) {
        const auto [x, y] = chart.underway(parcel.source, parcel.target, double(k) / steps);
        if (k > 0 && (jumps(chart.across, x - path.back().x()) || jumps(chart.up, y - path.back().y())))
            scene.links.push_back({std::exchange(path, {}), weight});
        path << QPointF(x, y);
    }
    scene.links.push_back({path, weight});
}

void addNames(Scene& scene, const Measure& measure, const ChartSide& side)
{
    for (std::size_t k = 0; k < measure.labels.size() && measure.labels.size() <= mostNames; ++k)
        scene.marks.push_back({{side.x[k], side.y[k]}, toQt(measure.labels[k])});
}

Scene pointsAt(const Motion& motion, double t, bool moving)
{
    const Chart& chart = *motion.chart;
    const ChartSide& from = chart.source;
    const ChartSide& to = chart.target;
    const Theme& theme = Theme::current();
    Scene scene{.points = {{"source", theme.source, from.x, from.y, moving},
                           {"target", theme.target, to.x, to.y, moving}},
                .xLabel = !from.z.empty()   ? "three principal axes"
                          : chart.projected ? "first two principal axes"
                                            : sharedTitle(*chart.problem, 0),
                .yLabel = chart.projected ? "" : sharedTitle(*chart.problem, 1)};
    if (chart.isMap) {
        const auto [south, north] = std::ranges::minmax(to.y);
        scene.xLabel = "longitude";
        scene.yLabel = "latitude";
        scene.xUnit = std::max(0.2, std::cos(qDegreesToRadians(south + north) / 2));
    }
    addNames(scene, chart.problem->source, from);
    addNames(scene, chart.problem->target, to);
    for (Scene::Series& side : scene.points)
        side.faded &= scene.marks.empty();
    for (const Plan::Entry& parcel :
         std::span(motion.parcels).first(std::min(mostLinks, motion.parcels.size())))
        addRoute(scene, chart, parcel, parcel.mass / motion.parcels.front().mass);
    if (moving) {
        Scene::Series parcels{.name = "moving", .color = theme.moving, .faded = !scene.marks.empty()};
        for (const auto& [i, j, mass] : motion.parcels) {
            if (mass < 0.01 * motion.parcels.front().mass && parcels.x.size() > from.x.size())
                break;
            const auto [x, y] = chart.underway(i, j, t);
            parcels.x.push_back(x);
            parcels.y.push_back(y);
        }
        scene.points.push_back(std::move(parcels));
    }
    return scene;
}

Scene imagesAt(const Motion& motion, double t)
{
    const Chart& chart = *motion.chart;
    const Measure& from = chart.problem->source;
    const Measure& to = chart.problem->target;
    Scene scene{.pictures = {pictureOf("source", chart.source.masses, from.gridRows, from.gridCols),
                             pictureOf("target", chart.target.masses, to.gridRows, to.gridCols)}};
    if (!motion.parcels.empty()) {
        const double width = std::max(cellWidthOf(from), cellWidthOf(to));
        const double fromScale = cellWidthOf(from) / width;
        const double toScale = cellWidthOf(to) / width;
        const auto extent = [&](Index Measure::* count) {
            return Index(std::ceil(std::max(double(from.*count) * fromScale, double(to.*count) * toScale)));
        };
        const Index rows = extent(&Measure::gridRows);
        const Index cols = extent(&Measure::gridCols);
        const double largest = std::lerp(std::ranges::max(chart.source.masses) / fromScale / fromScale,
                                         std::ranges::max(chart.target.masses) / toScale / toScale, t);
        scene.pictures.insert(scene.pictures.begin() + 1,
                              pictureOf("t = " + QString::number(t, 'f', 2),
                                        imageAt(motion, t, rows, cols, width), rows, cols, largest));
    }
    return scene;
}

} // namespace

QString axisTitle(const Measure& measure, Index axis, const QString& otherwise)
{
    return axis < std::ssize(measure.axes) ? toQt(measure.axes[axis]).left(40) : otherwise;
}

Scene::Picture pictureOf(const QString& name, std::vector<double> masses, Index rows, Index cols,
                         double largest)
{
    QImage image = heatImage(masses, rows, cols, largest);
    return {name, std::move(image), std::move(masses)};
}

std::function<Scene(double)> filmOf(const std::shared_ptr<const Motion>& motion)
{
    double tallest = 0;
    for (const Scene::Series& curve : geometryAt(*motion, 0.5).curves)
        tallest = std::max(tallest, std::ranges::max(curve.y));
    return [motion, tallest](double t) {
        Scene scene = geometryAt(*motion, std::max(t, 1e-9));
        scene.frame = {0, 0, 1, 1.1 * tallest};
        return scene;
    };
}

std::vector<Scene::Link> routesOf(const Motion& motion, Index source, const std::vector<QRectF>& pictures)
{
    constexpr std::size_t mostRoutes = 24;
    const Chart& chart = *motion.chart;
    if (source < 0 || source >= std::ssize(chart.source.x) ||
        (chart.style == Chart::Style::Images && pictures.empty()))
        return {};
    const auto placeOf = [&](const ChartSide& side, Index k) {
        if (chart.style != Chart::Style::Images)
            return QPointF(side.x[k], side.y[k]);
        const Measure& grid = &side == &chart.source ? chart.problem->source : chart.problem->target;
        const QRectF& place = &side == &chart.source ? pictures.front() : pictures.back();
        return QPointF(
            place.left() + place.width() * (side.x[k] + 0.5) / cellWidthOf(grid) / double(grid.gridCols),
            place.bottom() - place.height() * (side.y[k] + 0.5) / cellWidthOf(grid) / double(grid.gridRows));
    };
    const QPointF from = placeOf(chart.source, source);
    Scene scene{.links = {{QPolygonF{from}, 1}}};
    double heaviest = 0;
    for (const Plan::Entry& parcel : motion.parcels) {
        if (parcel.source != source || scene.links.size() > mostRoutes || parcel.mass < 0.01 * heaviest)
            continue;
        heaviest = std::max(heaviest, parcel.mass);
        const QPointF to = placeOf(chart.target, parcel.target);
        if (chart.style == Chart::Style::Points) {
            addRoute(scene, chart, parcel, parcel.mass / heaviest);
            continue;
        }
        const double height =
            chart.style == Chart::Style::Curves ? 0.35 * std::ranges::max(chart.source.masses) : 0;
        QPolygonF arc;
        for (int step = 0; step <= 20; ++step)
            arc << from + (to - from) * step / 20 + QPointF(0, height * step * (20 - step) / 100);
        scene.links.push_back({arc, parcel.mass / heaviest});
    }
    return scene.links;
}

Scene geometryAt(const Motion& motion, double t)
{
    const bool moving = !motion.parcels.empty() && t > 0;
    if (motion.chart->style == Chart::Style::Images)
        return imagesAt(motion, t);
    return motion.chart->style == Chart::Style::Curves ? curvesAt(motion, t, moving)
                                                       : pointsAt(motion, t, moving);
}

} // namespace otlab
