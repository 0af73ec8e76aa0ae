#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "core/storage/json.h"
#include "core/storage/workspace_file.h"
#include "features/generator/feature.h"
#include "features/generator/scenes.h"
#include "io/files.h"
#include "io/measure_writer.h"
#include "io/result_writer.h"
#include "picture/style.h"

namespace otlab::cli {

namespace {

void addTrainingOptions(Arguments& arguments)
{
    const learning::Training usual;
    arguments.section("Training");
    for (const learning::CountInfo& count : learning::trainingCounts())
        arguments.add(QString(count.name) + " N",
                      QString("%1 %2 by default").arg(count.help).arg(usual.*count.member));
    arguments.add("rate X",
                  QString("Adam's learning rate, which falls to a tenth. %1 by default").arg(usual.rate));
}

learning::Training trainingFrom(const Arguments& arguments)
{
    learning::Training training;
    for (const learning::CountInfo& count : learning::trainingCounts())
        training.*count.member =
            arguments.integer(count.name, count.least, count.most).value_or(training.*count.member);
    training.rate = arguments.number("rate").value_or(training.rate);
    return training;
}

void report(const GeneratorState& state, const Measure& samples, bool asJson)
{
    const learning::Fit& fit = state.fits.front();
    const double spread = fit.generator.spreadKept(samples, state.data->measure);
    if (asJson) {
        print(QJsonObject{{"status", fit.status == Status::Limit ? "finished" : io::text(name(fit.status))},
                          {"reason", io::text(fit.reason)},
                          {"method", io::text(fit.method)},
                          {"parameters", json::of(fit.parameters)},
                          {"training", json::of(state.training)},
                          {"data", json::of(*state.data)},
                          {"steps", qint64{fit.last.iteration}},
                          {"loss", fit.history.empty() ? QJsonValue() : fit.last.objective},
                          {"spread", spread},
                          {"seconds", fit.last.seconds}});
        return;
    }
    printLines({{"data", state.data->title() + ": " + state.data->description},
                {"method", titleOf(fit)},
                {"steps", io::text(withCommas(fit.last.iteration) + ". " + fit.reason)},
                {"loss",
                 fit.history.empty() ? "none" : io::text(rounded(fit.last.objective)) + " on the last batch"},
                {"spread", std::isfinite(spread) ? io::text(rounded(100 * spread)) + "% of the data's"
                                                 : "the data have none"},
                {"time", io::text(duration(fit.last.seconds))}});
}

} // namespace

int fitCommand(const QStringList& words)
{
    Arguments arguments(
        "fit SAMPLES -o OUT [options]",
        "Trains a small network to generate samples like those in SAMPLES, a row each, by the "
        "gradient of the transport cost. An image, or a table with --as histogram, is sampled by its masses.");
    addMethodOptions(arguments, "ipot (the default), sinkhorn or exact");
    addTrainingOptions(arguments);
    addReadingOptions(arguments);

    GeneratorState state{.compares = false};
    Measure samples;
    arguments.section("Output");
    arguments.add("count N", "how many samples to generate; 1000 by default");
    arguments.add("json", "print the summary as JSON");
    Outputs outputs(arguments);
    outputs.add("o|output", "the generated samples", {"csv", "npy"},
                [&](const QString& path) { io::writeMeasure(path, samples); });
    outputs.add("history", "each step's loss as its objective", {"csv"},
                [&](const QString& path) { io::writeHistory(path, state.fits.front().history); });
    outputs.add("plot", "the samples beside the data", figureSuffixes(), [&](const QString& path) {
        writeFigure(arguments, path, {plotOf(samplesScene(state.data->measure, &samples, 0))});
    });
    outputs.add("save", "a workspace that the window opens", {"otlab"},
                [&](const QString& path) { saveWorkspace(path, Workspace::of(state, "generator")); });
    addFigureOptions(arguments);
    arguments.parse(words);

    const QString file = arguments.files(1, 1).front();
    static_cast<void>(arguments.required("output"));
    const io::Reading reading = readingFrom(arguments);
    const Index count = arguments.integer("count", 1, io::mostPoints).value_or(1000);
    state.options = methodFrom(arguments, state.options);
    state.training = trainingFrom(arguments);
    learning::validate(state.training, state.options);
    outputs.check({file, reading.weight});

    const TablePtr table =
        InputSource{file}.table(reading.decimal, {}, io::Purpose::measure(asSamples({}, reading)));
    state.data = inputFrom(table, file, asSamples(*table, reading));
    noteReadings({state.data});
    if (!reading.as && !table->hasHeader && table->cols == 1)
        note("the column is taken as samples; if it holds the heights of bars, say --as histogram");
    if (count * state.data->measure.dimension > io::mostCells)
        arguments.reject(
            "count", QString("at most %1 for these data").arg(io::mostCells / state.data->measure.dimension));
    state.fits =
        learning::train(state.data->measure, state.training, {state.options},
                        ProgressLine().observer<std::vector<learning::Fit>>("training"), interruption());
    samples = state.fits.front().generator.sample(count, state.training.seed);
    samples.axes = state.data->measure.axes;

    // Training has no test of convergence: it is done when its steps are.
    const int exitCode = outputs.write(state.fits.front().status == Status::Limit ? Success : Unfinished);
    report(state, samples, arguments.has("json"));
    return exitCode;
}

} // namespace otlab::cli
