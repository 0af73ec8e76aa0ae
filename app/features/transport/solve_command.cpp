#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "core/runs/answer.h"
#include "core/storage/json.h"
#include "core/storage/workspace_file.h"
#include "features/transport/feature.h"
#include "features/transport/model/destinations.h"
#include "features/transport/model/shipments.h"
#include "figures/curves.h"
#include "io/files.h"
#include "io/result_writer.h"
#include "io/sheet_writer.h"
#include "picture/style.h"

namespace otlab::cli {

namespace {

/// The run is only looked at once it has its result.
void addOutputs(Outputs& outputs, const RunPtr& run, const Result& result)
{
    const auto problem = [&]() -> const Problem& { return run->problem->problem(); };
    outputs.add("plan", "the feasible plan", io::planSuffixes(),
                [&, problem](const QString& path) { io::writePlan(path, result.plan, problem()); });
    outputs.add("shipments", "who sends how much to whom, by name and in the source's units",
                io::sheetSuffixes(), [&](const QString& path) {
                    const Shipments shipments(run->problem->chart->problem, result.plan,
                                              mostExportedShipments);
                    shipments.write(path);
                    if (shipments.unlisted > 0)
                        note(path + ": " + shipments.summary());
                });
    outputs.add("map", "for each source, the mean position of where it goes", io::sheetSuffixes(),
                [&, problem](const QString& path) { writeDestinations(path, problem(), result.plan); });
    outputs.add("potentials", "those that prove the lower bound", {"csv"},
                [&, problem](const QString& path) { io::writePotentials(path, result, problem()); });
    outputs.add("iterate", "the method's own last iterate, unrounded", io::planSuffixes(),
                [&, problem](const QString& path) { io::writePlan(path, result.iterate, problem()); });
    outputs.add("history", "a row per certificate", {"csv"},
                [&](const QString& path) { io::writeHistory(path, result.history); });
    outputs.add("plot", "the convergence plot", figureSuffixes(),
                [&](const QString& path) { writeConvergence(path, curvesOf({run})); });
    outputs.add("heatmap", "the plan as a picture", figureSuffixes(),
                [&](const QString& path) { writeHeatmap(path, *run); });
    outputs.add("save", "a workspace that the window opens", {"otlab"}, [&](const QString& path) {
        saveWorkspace(path, Workspace::of(TransportState{run->problem->setup, run->options, {}, {run}}));
    });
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

void report(const ReadyProblem& problem, const Result& result, bool asJson)
{
    const Setup& setup = problem.setup;
    if (asJson) {
        QJsonObject summary = json::of(result);
        summary["problem"] = summaryOf(setup.formulation);
        summary["source"] = json::of(*setup.source);
        summary["target"] = json::of(*setup.target);
        json::extend(summary, answerFields(problem.problem(), result));
        print(summary);
        return;
    }
    const QString cost =
        io::text(setup.formulation.costs ? setup.formulation.costs->name : name(setup.formulation.metric));
    printSummary(result, {{"source", setup.source->title() + ": " + setup.source->description},
                          {"target", setup.target->title() + ": " + setup.target->description},
                          {"problem", io::text(name(setup.formulation.kind)) + ", cost " + cost + ", scale " +
                                          io::text(rounded(result.scale, 6))}});
    print("nonzeros     " + io::text(withCommas(result.plan.nonzeros())));
    printLines(answerLines(problem.problem(), result, 10));
}

} // namespace

int solveCommand(const QStringList& words)
{
    Arguments arguments(
        "solve SOURCE TARGET [options]",
        "Finds how to move SOURCE's mass onto TARGET's at least cost, and proves how close the answer is. "
        "Each is a histogram, a point cloud or a grid, in a table, an array or an image.");
    ProblemOptions::add(arguments);
    arguments.section("Output");
    arguments.add("json", "print the summary as JSON");
    RunPtr run;
    Result result;
    Outputs outputs(arguments);
    addOutputs(outputs, run, result);
    arguments.parse(words);

    const ProblemOptions given(arguments);
    validateUsage(given.kind(), given.options());
    outputs.check(given.inputFiles());

    run = std::make_shared<Run>(given.load(), given.options());
    result = solve(run->problem->problem(), run->options, ProgressLine().observer(run->name), interruption());
    run->number = 1;
    run->finish({result});

    const int exitCode = outputs.write(exitCodeOf(result.status));
    report(*run->problem, result, arguments.has("json"));
    return exitCode;
}

} // namespace otlab::cli
