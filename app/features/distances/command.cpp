#include "cli/common_options.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "cli/shards.h"
#include "core/storage/json.h"
#include "core/storage/workspace_file.h"
#include "features/distances/feature.h"
#include "features/distances/report.h"
#include "io/files.h"
#include "io/table_reader.h"
#include "picture/style.h"

#include <QJsonArray>

namespace otlab::cli {

namespace {

/// The parser gives an option one word, and --against takes all up to the next option.
QStringList withEachAgainstSpelledOut(const QStringList& words)
{
    QStringList spelled;
    bool inList = false;
    for (const QString& word : words) {
        if (word.startsWith('-'))
            inList = word == "--against";
        else if (inList && spelled.back() != "--against")
            spelled << "--against";
        spelled << word;
    }
    return spelled;
}

Collection collectionOf(const Arguments& arguments, const QStringList& files)
{
    const io::Reading reading = readingFrom(arguments);
    if (files.isEmpty() || (!arguments.has("rows") && !arguments.has("group")))
        return Collection::ofFiles(files, reading, arguments.has("cost"), interruption());
    const io::DataTable table = io::readTable(files.front(), reading.decimal);
    return arguments.has("rows") ? Collection::ofRows(table, arguments.text("names"), reading)
                                 : Collection::ofGroups(table, arguments.text("group"), reading);
}

void requireOneWayToSplit(const Arguments& arguments, const QStringList& files, const QStringList& others)
{
    const bool splits = arguments.has("rows") || arguments.has("group");
    if (arguments.has("rows") && arguments.has("group"))
        throw UsageError("--rows and --group are two ways to split a table; give one of them");
    if (arguments.has("names") && !arguments.has("rows"))
        throw UsageError("--names goes with --rows");
    if (splits && (files.size() > 1 || others.size() > 1))
        throw UsageError("--rows and --group take one table, and one more with --against");
    if (!splits && files.size() + others.size() < 2)
        throw UsageError("one file is one measure; give more, or split it with --rows or --group COLUMN");
}

void load(const Arguments& arguments, const QStringList& files, const QStringList& others,
          DistancesState& state)
{
    if (arguments.has("rows") || arguments.has("group")) {
        state.compared = collectionOf(arguments, files);
        state.against = collectionOf(arguments, others);
    } else { // all at once, as files are read in each other's light
        state.compared = collectionOf(arguments, files + others);
        state.against.members.assign(state.compared.members.begin() + files.size(),
                                     state.compared.members.end());
        state.compared.members.resize(files.size());
    }
    QStringList notes = state.compared.notes + state.against.notes;
    if (arguments.has("cost")) {
        const Costs costs = loadCosts(arguments.text("cost"), readingFrom(arguments).decimal);
        state.formulation.costs = costs.matrix;
        notes += costs.notes;
    }
    for (const QString& text : notes)
        note(text);
    if (const InputPtr first = state.compared.first())
        noteGeography(*first, state.formulation);
}

QString jobOf(const DistancesState::Task& task, const Options& options)
{
    Fingerprint job;
    job.add(task.problem.formulation);
    job.add(options);
    job.add((task.matrix.rows + task.matrix.cols).join('\n'));
    for (const auto* side : {&task.problem.rows, &task.problem.cols}) {
        for (const Measure& measure : *side)
            job.add(measure);
    }
    return job.text();
}

} // namespace

int distancesCommand(const QStringList& words)
{
    Arguments arguments(
        "distances FILE... -o OUT [options]",
        "Finds the Wasserstein distance between every two of the FILEs, on all cores. A folder stands for "
        "the files in it. Where a kind or a cost matrix has no distance, it gives the objective.");
    arguments.section("What is compared");
    arguments.addRepeatable("against FILE...",
                            "compare each FILE with each of these, and not with each other");
    arguments.add(
        "rows",
        "each row of one table is a histogram over the columns; with --as grid, a square image; with --as points, samples");
    arguments.add("names COLUMN", "the column that names the rows, if it holds numbers");
    arguments.add("group COLUMN", "the rows of one table that agree in this column are a measure");
    Shard::addOption(arguments, "pair");
    addFormulationOptions(arguments);
    addMethodOptions(arguments, "exact by default; otlab methods lists them");
    addStopOptions(arguments);
    addReadingOptions(arguments);

    DistancesState state;
    DistancesState::Task task;
    const DistanceMatrix& matrix = task.matrix;
    arguments.section("Output");
    arguments.add("json", "print the summary as JSON");
    Outputs outputs(arguments);
    outputs.add("o|output", "the matrix", DistanceMatrix::suffixes(), [&](const QString& path) {
        matrix.write(path);
        if (const Shard shard(arguments); shard.given) {
            QJsonObject record = shard.record("distances", jobOf(task, state.options));
            record["all_pairs"] = qint64{task.allPairs};
            recordMatrix(path, record, matrix, state.faults());
        }
    });
    outputs.add("plot", "the matrix as a picture, in clustered order", figureSuffixes(),
                [&](const QString& path) { writeFigure(arguments, path, {plotOf(matrix.picture())}); });
    outputs.add("save", "a workspace that the window opens", {"otlab"}, [&](const QString& path) {
        state.answer = matrix;
        saveWorkspace(path, Workspace::of(state, "distances"));
    });
    addFigureOptions(arguments);
    arguments.parse(withEachAgainstSpelledOut(words));

    static_cast<void>(arguments.required("output"));
    const Shard shard(arguments);
    state.formulation = formulationFrom(arguments);
    state.options = optionsFrom(arguments, state.options);
    validateUsage(state.formulation.kind, state.options);
    const QStringList files = Collection::filesIn(arguments.files(1));
    const QStringList others = Collection::filesIn(arguments.texts("against"));
    requireOneWayToSplit(arguments, files, others);
    outputs.check(files + others + QStringList{arguments.text("cost"), arguments.text("weight")});

    load(arguments, files, others, state);
    task = state.task([&](Index number) { return shard.takes(number); });
    QElapsedTimer clock;
    clock.start();
    {
        ProgressLine line;
        const auto report = [&](const PairResult& pair) {
            task.matrix.take(pair);
            line.update([&] {
                return io::text(withCommas(matrix.done) + " of " + withCommas(matrix.wanted) + " pairs");
            });
        };
        distances(task.problem, state.options, report, interruption());
    }
    const QJsonObject summary{
        {"method", io::text(state.options.method)},
        {"problem", json::formulationOf(state.formulation)},
        {"notes", QJsonArray::fromStringList(state.compared.notes + state.against.notes)},
        {"seconds", double(clock.nsecsElapsed()) / 1e9}};
    const int written = outputs.write(Success);
    const int exitCode = reportOn(matrix, state.faults(), summary, arguments.has("json"));
    return written == Success ? exitCode : written;
}

} // namespace otlab::cli
