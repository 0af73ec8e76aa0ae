#include "features/transport/run_outputs.h"

#include "cli/console.h"
#include "cli/drawing.h"
#include "core/runs/answer.h"
#include "core/runs/run_summary.h"
#include "core/storage/json.h"
#include "core/storage/workspace_file.h"
#include "features/transport/model/destinations.h"
#include "features/transport/model/shipments.h"
#include "figures/curves.h"
#include "io/files.h"
#include "io/result_writer.h"
#include "io/sheet_writer.h"
#include "picture/style.h"

namespace otlab::cli {

namespace {

const Result& resultOf(const Run& run)
{
    if (!run.result)
        throw InputError((run.name + " has no result: " + run.error).toStdString());
    return *run.result;
}

QStringList panelsFrom(const Arguments& arguments)
{
    const QStringList known{"plot", "heatmap", "geometry"};
    QStringList panels = arguments.has("panels") ? arguments.text("panels").split(',') : known;
    if (!std::ranges::all_of(panels, [&](const QString& panel) { return known.contains(panel); }) ||
        panels.size() > 6)
        arguments.reject("panels", "a list of plot, heatmap and geometry");
    return panels;
}

PlotPtr panelOf(const QString& name, const TransportState& state)
{
    if (name == "plot")
        return plotOf(curvesOf(state.runs), state.view);
    static_cast<void>(resultOf(*state.runs.front()));
    return (name == "heatmap" ? heatmapOf : geometryOf)(*state.runs.front());
}

/// What does not apply is null.
QJsonObject summaryOf(const Problem& formulation)
{
    QJsonObject object = json::formulationOf(formulation);
    const Parameters settings = formulation.settings();
    for (const ParameterInfo& parameter : formulationParameters()) {
        if (!settings.contains(parameter.name))
            object[io::text(parameter.name)] = QJsonValue();
    }
    object["cost"] = formulation.costs ? QJsonValue(io::text(formulation.costs->name)) : QJsonValue();
    if (formulation.costs)
        object["metric"] = QJsonValue();
    return object;
}

} // namespace

void addRunOutputs(Arguments& arguments, Outputs& outputs, const TransportState& state)
{
    const auto problem = [&]() -> const Problem& { return state.runs.front()->problem->problem(); };
    const auto result = [&]() -> const Result& { return resultOf(*state.runs.front()); };
    outputs.add("plan", "the feasible plan", io::planSuffixes(),
                [=](const QString& path) { io::writePlan(path, result().plan, problem()); });
    outputs.add("shipments", "who sends how much to whom, by name and in the source's units",
                io::sheetSuffixes(), [=, &state](const QString& path) {
                    const Shipments shipments(state.runs.front()->problem->chart->problem, result().plan,
                                              mostExportedShipments);
                    shipments.write(path);
                    if (shipments.unlisted > 0)
                        note(path + ": " + shipments.summary());
                });
    outputs.add("map", "for each source, the mean position of where it goes", io::sheetSuffixes(),
                [=](const QString& path) { writeDestinations(path, problem(), result().plan); });
    outputs.add("potentials", "those that prove the lower bound", {"csv"},
                [=](const QString& path) { io::writePotentials(path, result(), problem()); });
    outputs.add("iterate", "the method's own last iterate, unrounded", io::planSuffixes(),
                [=](const QString& path) {
                    if (result().iterate.empty())
                        io::fail(path, "a workspace keeps a run's plan, but not its unrounded iterate");
                    io::writePlan(path, result().iterate, problem());
                });
    outputs.add("history", "a row per certificate", {"csv"},
                [&](const QString& path) { io::writeHistory(path, state.runs.front()->history); });
    const auto addPanel = [&](const QString& name, const QString& help, const QStringList& suffixes) {
        outputs.add(name, help, suffixes,
                    [&, name](const QString& path) { writeFigure(arguments, path, {panelOf(name, state)}); });
    };
    addPanel("plot", "the convergence plot", figureSuffixes());
    addPanel("heatmap", "the plan as a picture; a GIF shows it converge", filmSuffixes());
    addPanel("geometry", "the data and the routes; a GIF moves the mass", filmSuffixes());
    outputs.add("figure", "several of those three in one", filmSuffixes(), [&](const QString& path) {
        std::vector<PlotPtr> panels;
        for (const QString& name : panelsFrom(arguments))
            panels.push_back(panelOf(name, state));
        writeFigure(arguments, path, panels);
    });
    arguments.add("panels NAME,...", "which, and in what order; plot,heatmap,geometry by default");
    outputs.add("save", "a workspace that the window opens", {"otlab"},
                [&](const QString& path) { saveWorkspace(path, Workspace::of(state)); });
    addFigureOptions(arguments);
}

bool wantsFrames(const Arguments& arguments)
{
    const bool inFigure =
        panelsFrom(arguments).contains("heatmap") && io::suffixOf(arguments.text("figure")) == "gif";
    return inFigure || arguments.has("save") || io::suffixOf(arguments.text("heatmap")) == "gif";
}

QJsonObject summaryOf(const Run& run)
{
    const Setup& setup = run.problem->setup;
    QJsonObject summary = run.result ? json::of(*run.result) : fieldsOf(run);
    summary["problem"] = summaryOf(setup.formulation);
    summary["source"] = json::of(*setup.source);
    summary["target"] = json::of(*setup.target);
    if (run.result)
        json::extend(summary, answerFields(*run.problem, *run.result));
    return summary;
}

void printSummary(const Run& run)
{
    const Setup& setup = run.problem->setup;
    const Result& result = resultOf(run);
    const QString cost =
        io::text(setup.formulation.costs ? setup.formulation.costs->name : name(setup.formulation.metric));
    printSummary(result, {{"source", setup.source->title() + ": " + setup.source->description},
                          {"target", setup.target->title() + ": " + setup.target->description},
                          {"problem", io::text(name(setup.formulation.kind)) + ", cost " + cost + ", scale " +
                                          io::text(rounded(result.scale, 6))}});
    print("nonzeros     " + io::text(withCommas(result.plan.nonzeros())));
    printLines(answerLines(*run.problem, result, 10));
}

} // namespace otlab::cli
