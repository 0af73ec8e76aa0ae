#include "features/barycenter/scenes.h"

#include "picture/style.h"
#include "widgets/plots/geometry.h"
#include "widgets/theme.h"

#include <numeric>

namespace otlab {

namespace {

/// A sharp barycenter has a few spikes, where the pixels fall unevenly. They must not darken the rest.
double levelOfMostMass(std::vector<double> masses)
{
    std::ranges::sort(masses, std::greater());
    const double spikes = 0.03 * std::reduce(masses.begin(), masses.end());
    double above = 0;
    return *std::find_if(masses.begin(), masses.end() - 1,
                         [&](double mass) { return (above += mass) >= spikes; });
}

void add(Scene& scene, const QString& name, const QColor& color, const Measure& measure, bool faded)
{
    const std::vector<double> shares = sharesOf(measure);
    if (measure.layout == Measure::Layout::Grid) {
        scene.pictures.push_back(
            pictureOf(name, shares, measure.gridRows, measure.gridCols, levelOfMostMass(shares)));
    } else if (measure.dimension == 1) {
        scene.curves.push_back({name, color, measure.positions, shares, faded});
        scene.xLabel = axisTitle(measure, 0, "position");
        scene.yLabel = "mass";
    } else {
        Scene::Series& series =
            scene.points.emplace_back(Scene::Series{.name = name, .color = color, .faded = faded});
        const double least = 0.01 * std::ranges::max(shares);
        for (Index i = 0; i < measure.size(); ++i) {
            if (shares[i] >= least) {
                series.x.push_back(measure.position(i)[0]);
                series.y.push_back(measure.position(i)[1]);
            }
        }
    }
}

Scene sceneOf(const std::vector<InputPtr>& inputs, bool faded)
{
    Scene scene;
    const Measure* first = nullptr;
    for (int k = 0; k < std::ssize(inputs); ++k) {
        if (!inputs[k])
            continue;
        const Measure& measure = inputs[k]->measure;
        first = first ? first : &measure;
        if (measure.layout == first->layout && measure.dimension == first->dimension)
            add(scene, inputs[k]->title(), inputColor(k), measure, faded);
    }
    return scene;
}

} // namespace

QColor inputColor(int place)
{
    constexpr int green = 2;
    const int index = place % (runColorCount - 1);
    return {runColor(index < green ? index : index + 1)};
}

Scene inputsScene(const std::vector<InputPtr>& inputs)
{
    return sceneOf(inputs, false);
}

Scene barycenterScene(const Measure& barycenter, const std::vector<InputPtr>& inputs)
{
    Scene scene = barycenter.layout == Measure::Layout::Grid ? Scene() : sceneOf(inputs, true);
    add(scene, "barycenter", Theme::light().moving, barycenter, false);
    return scene;
}

} // namespace otlab
