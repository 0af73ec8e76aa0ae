#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/outputs.h"
#include "cli/series.h"
#include "cli/shards.h"
#include "core/runs/run_status.h"
#include "core/runs/sweep.h"
#include "features/transport/feature.h"

namespace otlab::cli {

int sweepCommand(const QStringList& words)
{
    Arguments arguments("sweep SOURCE TARGET --vary NAME=V,V,... --out DIR [options]",
                        "Solves one problem with every combination of the values that vary.");
    arguments.section("Sweep");
    arguments.addRepeatable(
        "vary NAME=V,V,...",
        "the values of method, of a parameter, or of nu, penalty, l1, l2, moved, power or tol; may be repeated");
    Shard::addOption(arguments, "run");
    Series::addOptions(arguments);
    ProblemOptions::add(arguments);
    arguments.parse(words);

    const ProblemOptions given(arguments);
    static_cast<void>(arguments.required("vary"));
    static_cast<void>(arguments.required("out"));
    std::vector<Variation> variations;
    for (const QString& text : arguments.texts("vary"))
        variations.push_back(Variation::parse(text));
    const Shard shard(arguments);

    const auto problem = given.load();
    std::vector<RunPtr> runs = plannedRuns(problem, given.options(), variations);
    const RunPtr last = runs.back();
    Fingerprint job;
    job.add(problem->problem());
    job.add(given.options());
    job.add(arguments.texts("vary").join(' '));
    QJsonObject record = shard.record("sweep", job.text());
    record["runs"] = runs.back()->number;
    std::erase_if(runs, [&](const RunPtr& run) { return !shard.takes(run->number - 1); });
    Series series(arguments, given.inputFiles());
    series.carryOut(runs, false, [](const Run& run) {
        if (run.result)
            print(statusLine(run));
    });

    const bool written =
        series.write(runs, Workspace::of(TransportState{last->problem->setup, last->options, {}, runs}));
    const bool recorded = !shard.given || attempt([&] { writeRecord(series.folder, record); });
    const bool plotted = series.drawSweep(arguments, runs);
    if (!written || !recorded || !plotted || series.failed)
        return BadInput;
    const auto answered = [](const RunPtr& run) { return run->result && succeeded(run->result->status); };
    return !series.interrupted && std::ranges::all_of(runs, answered) ? Success : Unfinished;
}

} // namespace otlab::cli
