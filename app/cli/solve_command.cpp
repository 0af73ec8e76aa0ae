#include "cli/commands.h"
#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/figures.h"
#include "io/files.h"
#include "io/result_writer.h"
#include "picture/style.h"
#include "workspace/job.h"
#include "workspace/json.h"

namespace otlab::cli {

namespace {

struct Output {
    const char* option;
    const char* help;
    QStringList suffixes;
    void (*write)(const QString& path, const RunPtr& run, const Result& result);
};

std::vector<Output> outputs()
{
    return {
        {"plan", "the feasible plan", io::planSuffixes(),
         [](const QString& path, const RunPtr& run, const Result& result) {
             io::writePlan(path, result.plan, run->problem->problem());
         }},
        {"potentials",
         "those that prove the lower bound",
         {"csv"},
         [](const QString& path, const RunPtr& run, const Result& result) {
             io::writePotentials(path, result, run->problem->problem());
         }},
        {"iterate", "the method's own last iterate, unrounded", io::planSuffixes(),
         [](const QString& path, const RunPtr& run, const Result& result) {
             io::writePlan(path, result.iterate, run->problem->problem());
         }},
        {"history",
         "a row per certificate",
         {"csv"},
         [](const QString& path, const RunPtr& run, const Result& /*unused*/) {
             io::writeHistory(path, run->history);
         }},
        {"plot", "the convergence plot", figureSuffixes(),
         [](const QString& path, const RunPtr& run, const Result& /*unused*/) {
             writeConvergence(path, *run);
         }},
        {"heatmap", "the plan as a picture", figureSuffixes(),
         [](const QString& path, const RunPtr& run, const Result& /*unused*/) { writeHeatmap(path, *run); }},
    };
}

QJsonObject describe(const Input& input)
{
    return {{"file", input.path},
            {"read_as", io::text(name(input.measure.layout))},
            {"description", input.description},
            {"total", input.measure.total()}};
}

void report(const Setup& setup, const Result& result, bool asJson)
{
    if (asJson) {
        QJsonObject summary = json::of(result);
        summary["problem"] = json::termsOf(setup.terms);
        summary["source"] = describe(*setup.source);
        summary["target"] = describe(*setup.target);
        print(summary);
        return;
    }
    const QString cost = io::text(setup.terms.costs ? setup.terms.costs->name : name(setup.terms.metric));
    printSummary(result, {{"source", setup.source->title() + ": " + setup.source->description},
                          {"target", setup.target->title() + ": " + setup.target->description},
                          {"problem", io::text(name(setup.terms.kind)) + ", cost " + cost + ", scale " +
                                          io::text(rounded(result.scale, 6))}});
    print("nonzeros     " + io::text(withCommas(result.plan.nonzeros())));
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
    for (const Output& output : outputs())
        arguments.add(QString(output.option) + " FILE",
                      QString(output.help) + " (." + output.suffixes.join(", .") + ")");
    arguments.parse(words);

    const ProblemOptions given(arguments);
    validateUsage(given.kind(), given.options());
    QStringList taken;
    for (const Output& output : outputs()) {
        if (!arguments.has(output.option))
            continue;
        checkOutput(arguments.text(output.option), output.suffixes, given.inputFiles());
        if (taken.contains(arguments.text(output.option)))
            arguments.reject(output.option, "another file than the other outputs");
        taken << arguments.text(output.option);
    }

    const auto run = std::make_shared<Run>(std::make_shared<Case>(given.load()), given.options());
    const Result result =
        solve(run->problem->problem(), run->options, ProgressLine().observer(run->name), interruption());
    run->finish(result);

    // One output that fails must not cost the user the others.
    int exitCode = exitCodeOf(result.status);
    for (const Output& output : outputs()) {
        try {
            if (arguments.has(output.option))
                output.write(arguments.text(output.option), run, result);
        } catch (const InputError& error) {
            note(messageOf(error));
            exitCode = BadInput;
        }
    }
    report(run->problem->setup, result, arguments.has("json"));
    return exitCode;
}

} // namespace otlab::cli
