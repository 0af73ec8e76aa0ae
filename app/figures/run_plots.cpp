#include "figures/run_plots.h"

#include "core/runs/run_summary.h"
#include "picture/style.h"

namespace otlab {

namespace {

std::optional<double> numberOf(const Run& run, const QString& setting)
{
    bool isNumber = false;
    const double value = run.setting(setting).toDouble(&isNumber);
    return isNumber && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool suitsLogarithms(const std::vector<Scene::Series>& curves, std::vector<double> Scene::Series::* axis)
{
    double low = HUGE_VAL;
    double high = 0;
    for (const Scene::Series& curve : curves) {
        low = std::min(low, std::ranges::min(curve.*axis));
        high = std::max(high, std::ranges::max(curve.*axis));
    }
    return low > 0 && high >= 10 * low;
}

} // namespace

bool hasRepairedPlan(const Run& run)
{
    return run.result && !succeeded(run.result->status) && run.result->last.marginalError.value_or(0) > 1e-9;
}

QString planTitle(const Run& run)
{
    if (!run.result || succeeded(run.result->status))
        return run.name;
    return run.name + (hasRepairedPlan(run) ? ", unfinished and repaired" : ", unfinished");
}

std::vector<PlanPlot::Frame> filmOf(const Run& run)
{
    std::vector<PlanPlot::Frame> film;
    film.reserve(run.frames.size() + 1);
    for (const auto& [iteration, iterate] : run.frames)
        film.push_back(
            {run.name + " at iteration " + QString::fromStdString(withCommas(iteration)), iterate});
    if (!film.empty() && run.result)
        film.push_back(
            {succeeded(run.result->status) ? run.name + ", " + run.status() : planTitle(run), run.plan});
    return film;
}

QStringList sweptSettings(const std::vector<RunPtr>& runs)
{
    QStringList settings;
    for (const RunPtr& run : runs) {
        for (const auto& [name, value] : run->varied) {
            const auto differs = [&, &name = name](const RunPtr& other) {
                return numberOf(*other, name) && numberOf(*other, name) != numberOf(*run, name);
            };
            if (!settings.contains(name) && numberOf(*run, name) && std::ranges::any_of(runs, differs))
                settings << name;
        }
    }
    return settings;
}

const std::vector<SweepResult>& sweepResults()
{
    static const std::vector<SweepResult> all{{"iterations", "iterations"},
                                              {"objective", "objective"},
                                              {"gap", "certified gap"},
                                              {"seconds", "seconds"},
                                              {"inner_iterations", "inner iterations"},
                                              {"transport_cost", "transport cost"},
                                              {"moved", "mass moved"}};
    return all;
}

Scene sweepScene(const std::vector<RunPtr>& runs, const QString& setting, const SweepResult& result)
{
    std::vector<RunPtr> ordered = runs;
    std::ranges::stable_sort(ordered, {}, [&](const RunPtr& run) { return numberOf(*run, setting); });
    Scene scene{.xLabel = setting, .yLabel = result.title, .filled = false};
    for (const RunPtr& run : ordered) {
        const auto x = numberOf(*run, setting);
        const QJsonValue y = run->result ? fieldsOf(*run).value(result.field) : QJsonValue();
        if (!x || !y.isDouble())
            continue;
        QStringList others{QString::fromStdString(method(run->options.method).title)};
        for (const auto& [name, value] : run->varied) {
            if (name != setting && name != "method" && !value.isEmpty())
                others << name + "=" + value;
        }
        if (std::ranges::count(scene.curves, others.join(' '), &Scene::Series::name) == 0)
            scene.curves.push_back({others.join(' '), runColor(static_cast<int>(scene.curves.size()))});
        Scene::Series& curve = *std::ranges::find(scene.curves, others.join(' '), &Scene::Series::name);
        curve.x.push_back(*x);
        curve.y.push_back(y.toDouble());
        if (const auto& found = run->result; found && !succeeded(found->status))
            scene.marks.push_back({{*x, y.toDouble()}, run->status()});
    }
    scene.logX = suitsLogarithms(scene.curves, &Scene::Series::x);
    scene.logY = suitsLogarithms(scene.curves, &Scene::Series::y);
    return scene;
}

} // namespace otlab
