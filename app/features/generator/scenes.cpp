#include "features/generator/scenes.h"

#include "core/runs/run.h"
#include "picture/chart.h"
#include "picture/style.h"
#include "widgets/plots/geometry.h"

#include <cmath>

namespace otlab {

namespace {

constexpr QRgb dataColor = 0x8a93a0;

/// Points of equal weight that stand for the measure.
Measure evenSample(const Measure& measure, Index count)
{
    std::vector<double> positions;
    const double step = measure.total() / double(count);
    double passed = 0;
    Index taken = 0;
    for (Index i = 0; i < measure.size(); ++i) {
        passed += measure.weights[i];
        for (; taken < std::llround(passed / step); ++taken)
            std::copy_n(measure.position(i), measure.dimension, std::back_inserter(positions));
    }
    return Measure::points(std::move(positions), measure.dimension);
}

Scene::Series histogramOf(const Measure& measure, double low, double high, Index bins)
{
    Scene::Series series{.x = std::vector<double>(bins), .y = std::vector<double>(bins)};
    const double step = (high - low) / double(bins - 1);
    for (Index k = 0; k < bins; ++k)
        series.x[k] = low + step * double(k);
    const double total = measure.total();
    for (Index i = 0; i < measure.size(); ++i) {
        const double place = (measure.positions[i] - low) / step;
        if (!(place >= 0 && place < double(bins - 1)))
            continue;
        const auto left = static_cast<Index>(place);
        series.y[left] += (double(left) + 1 - place) * measure.weights[i] / total;
        series.y[left + 1] += (place - double(left)) * measure.weights[i] / total;
    }
    return series;
}

Scene curvesScene(const Measure& data, const Measure* generated, const QColor& color)
{
    const auto [low, high] = std::ranges::minmax(data.positions);
    const double margin = high > low ? 0.05 * (high - low) : 1 + std::abs(low);
    Scene scene{.xLabel = axisTitle(data, 0, "position"), .yLabel = "share"};
    const auto add = [&](const QString& name, const QColor& ink, const Measure& measure) {
        Scene::Series& series =
            scene.curves.emplace_back(histogramOf(measure, low - margin, high + margin, 50));
        series.name = name;
        series.color = ink;
    };
    add("data", dataColor, data);
    scene.frame = {0, 0, 1, 2 * std::ranges::max(scene.curves[0].y)};
    if (generated)
        add("generated", color, *generated);
    return scene;
}

Scene::Picture mosaicOf(const QString& name, const Measure& images, Index side, double largest)
{
    constexpr Index across = 5;
    const Index width = across * (side + 1) - 1;
    std::vector<double> pixels(width * width);
    for (Index k = 0; k < std::min(across * across, images.size()); ++k) {
        for (Index row = 0; row < side; ++row)
            std::copy_n(images.position(k) + row * side, side,
                        &pixels[(k / across * (side + 1) + row) * width + k % across * (side + 1)]);
    }
    return pictureOf(name, std::move(pixels), width, width, largest);
}

ChartSide onThePage(const Measure& points, bool image)
{
    ChartSide side;
    for (Index i = 0; i < points.size(); ++i) {
        side.x.push_back(points.position(i)[image ? 1 : 0]);
        side.y.push_back(image ? -points.position(i)[0] : points.position(i)[1]);
    }
    return side;
}

Scene pointsScene(const Measure& data, const Measure* generated, const QColor& color)
{
    const Measure shown = evenSample(data, 1500);
    const bool image = data.layout == Measure::Layout::Grid;
    ChartSide first = onThePage(shown, image);
    ChartSide second = generated ? onThePage(*generated, image) : ChartSide();
    const std::vector<double> units = learning::unitsOf(data);
    Scene scene{.xLabel = axisTitle(data, 0), .yLabel = axisTitle(data, 1), .evenAxes = units.empty()};
    if (data.dimension > 2) {
        const std::vector<double> origin(data.dimension);
        projectOnPrincipalAxes(learning::stretched(shown, units, origin),
                               learning::stretched(generated ? *generated : shown, units, origin), first,
                               second);
        scene = {.xLabel = "first two principal axes"};
    }
    const auto [left, right] = std::ranges::minmax(first.x);
    const auto [bottom, top] = std::ranges::minmax(first.y);
    scene.frame = {left, bottom, right - left, top - bottom};
    scene.points.push_back({"data", dataColor, first.x, first.y, generated != nullptr});
    if (generated)
        scene.points.push_back({"generated", color, second.x, second.y});
    return scene;
}

} // namespace

QString titleOf(const learning::Fit& fit)
{
    return titleOf(learning::fitMethod(fit.method), fit.parameters);
}

Scene samplesScene(const Measure& data, const Measure* generated, int color)
{
    if (data.dimension == 1)
        return curvesScene(data, generated, runColor(color));
    const Index side = learning::imageSideOf(data);
    if (side == 0)
        return pointsScene(data, generated, runColor(color));
    const Measure shown = evenSample(data, 25);
    const double largest = std::ranges::max(shown.positions);
    Scene scene{.pictures = {mosaicOf("data", shown, side, largest)}};
    if (generated)
        scene.pictures.push_back(mosaicOf("generated", *generated, side, largest));
    return scene;
}

Scene lossScene(const std::vector<learning::Fit>& fits)
{
    Scene scene{.xLabel = "step", .yLabel = "loss", .logY = true, .filled = false};
    for (int k = 0; k < std::ssize(fits); ++k) {
        Scene::Series series{titleOf(fits[k]), runColor(k)};
        for (const Record& record : fits[k].history) {
            series.x.push_back(double(record.iteration));
            series.y.push_back(record.objective > 0 ? record.objective : qQNaN());
        }
        if (series.x.empty())
            continue;
        // Each batch's loss is noisy, so a running mean is drawn over it.
        Scene::Series mean = series;
        for (std::size_t step = 1; step < mean.y.size(); ++step) {
            if (!std::isnan(mean.y[step - 1]))
                mean.y[step] =
                    std::lerp(mean.y[step - 1], mean.y[step], std::max(0.04, 2 / double(step + 2)));
        }
        series.name.clear();
        series.faded = true;
        scene.curves.insert(scene.curves.begin(), std::move(series));
        scene.curves.push_back(std::move(mean));
    }
    return scene;
}

} // namespace otlab
