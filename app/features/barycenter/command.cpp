#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "core/inputs/together.h"
#include "core/storage/json.h"
#include "core/storage/workspace_file.h"
#include "features/barycenter/feature.h"
#include "io/files.h"
#include "io/measure_writer.h"
#include "io/photo.h"
#include "io/result_writer.h"

#include <QJsonArray>
#include <numeric>

namespace otlab::cli {

namespace {

void report(const BarycenterState& state, const Summary& summary, bool asJson)
{
    const double total = std::reduce(state.weights.begin(), state.weights.end());
    QJsonArray inputs;
    QList<std::pair<QString, QString>> lines;
    for (std::size_t k = 0; k < state.inputs.size(); ++k) {
        const Input& input = *state.inputs[k];
        QJsonObject object = json::of(input);
        object["weight"] = state.weights[k] / total;
        inputs.append(object);
        lines.emplace_back("weight " + QString::number(state.weights[k] / total, 'g', 3),
                           input.title() + ": " + input.description);
    }
    QJsonObject object = json::of(summary);
    object["inputs"] = inputs;
    if (asJson)
        print(object);
    else
        printSummary(summary, lines);
}

} // namespace

int barycenterCommand(const QStringList& words)
{
    Arguments arguments(
        "barycenter FILE FILE... -o OUT [options]",
        "Finds the measure that is nearest to all the FILEs in transport cost, and proves how close the "
        "answer is. They are histograms, samples or grids of one shape. Those on different positions are put on shared bins; --bins says how many.");
    addCostOptions(arguments);
    arguments.add("weights W,W,...", "one for each file; all equal by default");
    addMethodOptions(
        arguments,
        "exact (the default on a line), ipot-wb (the default elsewhere), or entropic, which blurs");
    addStopOptions(arguments);
    addReadingOptions(arguments);

    BarycenterState state;
    BarycenterResult result;
    const auto title = [&] {
        return titleOf(barycenterMethod(state.options.method), state.options.parameters);
    };
    arguments.section("Output");
    arguments.add("json", "print the summary as JSON");
    Outputs outputs(arguments);
    outputs.add("o|output", "the barycenter; only a grid can be an image",
                QStringList{"csv", "npy"} + io::photoSuffixes(),
                [&](const QString& path) { io::writeMeasure(path, result.barycenter); });
    outputs.add("history", "a row per certificate", {"csv"},
                [&](const QString& path) { io::writeHistory(path, result.history); });
    outputs.add("plot", "the convergence plot", figureSuffixes(), [&](const QString& path) {
        writeFigure(arguments, path, {plotOf({Curve{title(), 0, result.history}}, {})});
    });
    outputs.add("save", "a workspace that the window opens", {"otlab"},
                [&](const QString& path) { saveWorkspace(path, Workspace::of(state, "barycenter")); });
    addFigureOptions(arguments);
    arguments.parse(words);

    const QStringList files = arguments.files(2);
    const QString output = arguments.required("output");
    const io::Reading reading = readingFrom(arguments);
    state.formulation = costFormulationFrom(arguments);
    state.options = optionsFrom(arguments, state.options);
    state.weights =
        arguments.has("weights") ? arguments.numbers("weights") : std::vector<double>(files.size(), 1);
    validate({std::vector(files.size(), Measure::histogram({1})), state.weights}, state.options);
    outputs.check(files + QStringList{reading.weight});

    std::vector<InputFile> given;
    for (const QString& file : files)
        given.push_back({file, reading});
    state.inputs = loadTogether(given, {.sharesBins = true});
    state.bins = reading.bins;
    noteReadings(state.inputs);
    const BarycenterProblem problem = state.problem();
    const Measure& first = problem.measures.front();
    if (state.bins == 0 && state.binnedInputs() != state.inputs)
        note(
            QString(
                "The inputs lie on different positions, so they were put on %1 shared bins; --bins chooses how many.")
                .arg(first.size()));
    const auto isGiven = [&](const QString& option) { return arguments.has(option); };
    if (std::ranges::none_of(std::array{"method", "set", "max-iter", "max-inner"}, isGiven) &&
        hasExactBarycenter(problem))
        state.options.method = "exact";
    io::requireSuffix(output, first.layout == Measure::Layout::Points ? QStringList{"csv"}
                                                                      : io::measureSuffixes(first));
    result = barycenter(problem, state.options, ProgressLine().observer<std::vector<double>>(title()),
                        interruption());
    state.answer = {static_cast<const Summary&>(result), result.barycenter.weights};

    const int exitCode = outputs.write(exitCodeOf(result.status));
    report(state, result, arguments.has("json"));
    return exitCode;
}

} // namespace otlab::cli
