#include "cli/console.h"
#include "core/runs/run_status.h"
#include "core/storage/workspace_file.h"
#include "features/transport/feature.h"
#include "features/transport/run_outputs.h"
#include "io/files.h"

#include <QJsonArray>

namespace otlab::cli {

namespace {

void list(const TransportState& state, const QJsonObject& manifest, bool asJson)
{
    QStringList pages = manifest.keys();
    pages.removeIf([&](const QString& key) {
        const bool isShared = QStringList{"inputs", "costs", "problems"}.contains(key);
        return isShared || (manifest[key].toObject().isEmpty() && manifest[key].toArray().isEmpty());
    });
    if (!asJson) {
        printLines({{"written by", manifest["program"].toString()}, {"pages", pages.join(", ")}});
        for (const RunPtr& run : state.runs)
            printLines(
                {{QString("run %1").arg(run->number), statusLine(*run) + "   ·   " + run->problem->title()}});
        return;
    }
    QJsonArray runs;
    for (const RunPtr& run : state.runs) {
        QJsonObject summary = summaryOf(*run);
        summary["run"] = run->number;
        summary["name"] = run->name;
        runs.append(summary);
    }
    print(QJsonObject{{"program", manifest["program"]},
                      {"version", manifest["version"]},
                      {"pages", QJsonArray::fromStringList(pages)},
                      {"runs", runs}});
}

RunPtr runNumbered(const Arguments& arguments, const std::vector<RunPtr>& runs)
{
    const auto found = std::ranges::find(runs, arguments.integer("run", 1).value_or(0), &Run::number);
    if (found != runs.end())
        return *found;
    QStringList numbers;
    for (const RunPtr& run : runs)
        numbers << QString::number(run->number);
    arguments.reject("run", runs.empty() ? "a transport run, and this workspace has none"
                                         : "one of " + numbers.join(", "));
}

} // namespace

int showCommand(const QStringList& words)
{
    Arguments arguments(
        "show FILE.otlab [options]",
        "Lists what a workspace holds, or exports one of its transport runs again, without solving.");
    arguments.section("Output");
    arguments.add("json", "print it as JSON");
    arguments.add("run N", "the run that the files below are of; without it, --plot shows all");
    TransportState state;
    Outputs outputs(arguments);
    addRunOutputs(arguments, outputs, state);
    arguments.parse(words);
    const QString path = arguments.files(1, 1).front();
    static_cast<void>(wantsFrames(arguments));
    outputs.check({path});

    const QByteArray bytes = io::readFile(path);
    state = parseWorkspace(path, bytes, {PartOf<TransportState>::read}, interruption()).get<TransportState>();
    if (!arguments.has("run")) {
        const QStringList asked = outputs.asked();
        if (state.runs.empty() && !asked.isEmpty())
            io::fail(path, "it has no transport run");
        if (state.runs.size() > 1 && !asked.isEmpty() && asked != QStringList{"plot"})
            throw UsageError("this workspace has several runs; say which with --run N");
        list(state, storage::ArchiveReader(path, bytes, {}).manifest(), arguments.has("json"));
        return outputs.write(Success);
    }
    const RunPtr run = runNumbered(arguments, state.runs);
    run->visible = true;
    state = {run->problem->setup, run->options, state.view, {run}};
    const int exitCode = outputs.write(run->result ? exitCodeOf(run->result->status) : BadInput);
    if (arguments.has("json"))
        print(summaryOf(*run));
    else
        printSummary(*run);
    return exitCode;
}

} // namespace otlab::cli
