#include "features/studies/scenes.h"

#include "features/color/model/previewer.h"
#include "figures/curves.h"
#include "picture/style.h"
#include "widgets/plots/geometry.h"

#include <cmath>

namespace otlab {

namespace {

QString methodOf(const Run& run)
{
    return titleOf(method(run.options.method), run.options.parameters);
}

Scene tracesScene(const std::vector<RunPtr>& runs)
{
    Scene scene{.xLabel = "Sinkhorn iteration", .logX = true, .logY = true, .filled = false};
    for (const RunPtr& run : runs) {
        for (const auto& [name, x, y] : run->findings.traces)
            scene.curves.push_back({name, runColor(static_cast<int>(scene.curves.size())), x, y});
    }
    return scene;
}

/// Each is on its own scale, and by the square root of the mass, so that a faint blur shows.
Scene plansScene(const std::vector<RunPtr>& runs)
{
    Scene scene;
    for (const RunPtr& run : runs) {
        const Plan& plan = run->plan;
        if (plan.empty() || plan.rows() * plan.cols() > 1'000'000)
            continue;
        std::vector<double> masses(plan.rows() * plan.cols());
        std::vector<double> roots = masses;
        plan.forEach([&](const Plan::Entry& entry) {
            masses[entry.source * plan.cols() + entry.target] = entry.mass;
            roots[entry.source * plan.cols() + entry.target] = std::sqrt(entry.mass);
        });
        scene.pictures.emplace_back(pictureOf(methodOf(*run), roots, plan.rows(), plan.cols())).masses =
            masses;
    }
    return scene;
}

/// A picture for each method that has solved all three channels.
Scene photosScene(const std::vector<RunPtr>& runs)
{
    static const auto scenes = [] {
        auto pair = generatedPhotos();
        for (Photo* photo : {&pair.first, &pair.second})
            photo->image = photo->image.scaledToWidth(420, Qt::SmoothTransformation)
                               .convertToFormat(photo->image.format());
        return pair;
    }();
    Scene scene{.pictures = {{"photo", scenes.first.image}, {"reference", scenes.second.image}}};
    std::map<QString, color::Mapping> mappings;
    for (const RunPtr& run : runs) {
        color::Mapping& mapping = mappings[methodOf(*run)];
        mapping.matching.mode = color::Mode::Channels;
        if (run->problem->problem().source.dimension == 1 && !run->problem->problem().costs)
            mapping.moves.push_back(color::movesOf(run->problem->problem(), run->plan));
        if (mapping.moves.size() == 3)
            scene.pictures.push_back(
                {methodOf(*run), graded(scenes.first, color::tableOf(mapping, {.smoothness = 0}), 0.0)});
    }
    return scene;
}

/// The share of each generator's samples in bins along the data's line.
Scene lineScene(const std::vector<RunPtr>& runs)
{
    constexpr Index bins = 60;
    const ChartSide& data = runs.front()->problem->chart->source;
    const auto [low, high] = std::ranges::minmax(data.x);
    std::vector<double> centers(bins);
    for (Index k = 0; k < bins; ++k)
        centers[k] = std::lerp(low, high, double(k) / (bins - 1));
    Scene scene{.curves = {{"data", Qt::gray, centers, curveOf(data, low, high, bins)}},
                .xLabel = "position",
                .yLabel = "share of the samples",
                .filled = false};
    for (const RunPtr& run : runs) {
        for (const Findings::Trace& samples : run->findings.traces) {
            const ChartSide side{.x = samples.x,
                                 .masses = std::vector(samples.x.size(), 1 / double(samples.x.size()))};
            scene.curves.push_back({run->name, runColor(static_cast<int>(scene.curves.size()) - 1), centers,
                                    curveOf(side, low, high, bins)});
        }
    }
    return scene;
}

/// Five by five square images of the data, and of each generator.
Scene imagesScene(const std::vector<RunPtr>& runs)
{
    constexpr Index across = 5;
    const Measure& data = runs.front()->problem->problem().source;
    const Index side = std::llround(std::sqrt(double(data.dimension)));
    Scene scene;
    const auto add = [&](const QString& name, const std::vector<double>& pixels) {
        std::vector<double> sheet(across * across * side * side);
        for (Index k = 0; k < std::min(std::ssize(sheet), std::ssize(pixels)); ++k) {
            const Index image = k / (side * side);
            const Index row = image / across * side + k / side % side;
            sheet[row * across * side + image % across * side + k % side] = std::max(pixels[k], 0.0);
        }
        scene.pictures.push_back(pictureOf(name, sheet, across * side, across * side, 1));
    };
    add("data", data.positions);
    for (const RunPtr& run : runs) {
        for (const Findings::Trace& samples : run->findings.traces)
            add(run->name, samples.y);
    }
    return scene;
}

/// In the plane, the density of points within a square that all the pictures share.
Scene samplesScene(const std::vector<RunPtr>& runs)
{
    if (const Index dimension = runs.front()->problem->problem().source.dimension; dimension != 2)
        return dimension == 1 ? lineScene(runs) : imagesScene(runs);
    const ChartSide& data = runs.front()->problem->chart->source;
    const double reach = 1.15 * std::max(std::ranges::max(data.x), std::ranges::max(data.y));
    Scene scene;
    const auto add = [&](const QString& name, const std::vector<double>& x, const std::vector<double>& y) {
        constexpr Index side = 56;
        std::vector<double> counts(side * side);
        for (std::size_t k = 0; k < x.size(); ++k) {
            const double col = (1 + x[k] / reach) * side / 2;
            const double row = (1 - y[k] / reach) * side / 2;
            if (col >= 0 && col < side && row >= 0 && row < side)
                ++counts[static_cast<Index>(row) * side + static_cast<Index>(col)];
        }
        scene.pictures.push_back(pictureOf(name, counts, side, side, double(x.size()) / 250));
    };
    add("data", data.x, data.y);
    for (const RunPtr& run : runs) {
        for (const Findings::Trace& samples : run->findings.traces)
            add(run->name, samples.x, samples.y);
    }
    return scene;
}

} // namespace

std::vector<Curve> studyCurves(const std::vector<RunPtr>& shown, const RunPtr& current)
{
    std::vector<Curve> curves;
    for (Curve& curve : curvesOf(shown, {current})) {
        if (const auto first = std::ranges::find(curves, curve.name, &Curve::name); first != curves.end()) {
            first->draws.push_back(std::move(curve));
            continue;
        }
        curve.color = static_cast<int>(curves.size());
        curves.push_back(std::move(curve));
    }
    return curves;
}

Scene studyScene(StudyFigure::Type type, std::vector<RunPtr> shown)
{
    using enum StudyFigure::Type;
    std::erase_if(shown, [](const RunPtr& run) { return !run->result || !isFirstDraw(run); });
    if (shown.empty())
        return {};
    return (type == Traces   ? tracesScene
            : type == Plans  ? plansScene
            : type == Photos ? photosScene
                             : samplesScene)(shown);
}

} // namespace otlab
