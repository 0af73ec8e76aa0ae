#include "cli/series.h"

#include "cli/console.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "cli/shards.h"
#include "core/jobs/job.h"
#include "core/runs/run_summary.h"
#include "core/storage/workspace_file.h"
#include "figures/curves.h"
#include "io/files.h"
#include "io/result_writer.h"

#include <QDir>

namespace otlab::cli {

namespace {
constexpr auto summaryName = "/summary.csv";
constexpr auto workspaceName = "/workspace.otlab";
constexpr auto historiesName = "/histories";

/// Those that a series would replace or remove.
QFileInfoList numberedFilesIn(const QString& folder)
{
    QFileInfoList files = QDir(folder).entryInfoList({"*.csv"}, QDir::Files);
    files.removeIf([](const QFileInfo& file) { return file.completeBaseName().toInt() <= 0; });
    return files;
}

} // namespace

void Series::addOptions(Arguments& arguments)
{
    arguments.section("Output");
    arguments.add("o|out DIR", "gets summary.csv, each run's history, the plots, and workspace.otlab");
    arguments.add("format NAME", "of the plots: png (the default), pdf or svg");
    addFigureOptions(arguments);
}

Series::Series(const Arguments& arguments, const QStringList& inputs)
    : folder(arguments.required("out")), format(arguments.has("format") ? arguments.text("format") : "png"),
      protection(inputs)
{
    if (!figureSuffixes().contains(format))
        arguments.reject("format", "png, pdf or svg");
    static_cast<void>(figureStyleFrom(arguments));
    io::requireFolder(folder);
    io::requireFolder(folder + historiesName);
    QStringList paths{folder + summaryName, folder + workspaceName, figurePath("convergence")};
    for (const QString& path : paths)
        io::requireWritable(path);
    for (const QFileInfo& file : numberedFilesIn(folder + historiesName)) {
        io::requireUnprotected(file.filePath());
        paths << file.filePath();
    }
    io::requireDistinct(paths);
}

void Series::carryOut(std::vector<RunPtr>& runs, bool withOptima,
                      const std::function<void(const Run&)>& ended)
{
    const std::stop_token stop = interruption();
    std::map<ReadyProblemPtr, std::optional<double>> optima;
    for (std::size_t k = 0; k < runs.size() && !stop.stop_requested(); ++k) {
        Run& run = *runs[k];
        try {
            ProgressLine line;
            Run::Outcome outcome =
                run.task()(line.observer(QString("%1/%2 ").arg(k + 1).arg(runs.size()) + run.name), stop);
            outcome.result.iterate = {};
            run.finish(std::move(outcome));
            if (withOptima && !optima.contains(run.problem))
                optima[run.problem] = optimumOf(*run.problem, stop);
            run.optimum = withOptima ? optima[run.problem] : std::nullopt;
        } catch (const std::exception& error) {
            run.fail(messageOf(error));
            failed = true;
            note(run.name + " failed: " + run.error);
        }
        ended(run);
    }
    interrupted = stop.stop_requested();
    std::erase_if(runs, [](const RunPtr& run) { return run->state == Run::State::Queued; });
}

bool Series::drawSweep(const Arguments& arguments, const std::vector<RunPtr>& runs) const
{
    return attempt([&] {
        writeFigure(arguments, figurePath("convergence"), {plotOf(curvesOf(runs))});
        for (const QString& setting : sweptSettings(runs)) {
            for (const SweepResult& result : std::span(sweepResults()).first(2))
                writeFigure(arguments, figurePath(result.field + ("-by-" + setting)),
                            {plotOf(sweepScene(runs, setting, result))});
        }
    });
}

bool Series::write(const std::vector<RunPtr>& runs, const Workspace& workspace) const
{
    if (QFileInfo::exists(recordPathOf(folder)) &&
        io::readFile(recordPathOf(folder)).contains(R"("command": "sweep")"))
        QFile::remove(recordPathOf(folder)); // it is an earlier sweep's
    const bool summary = attempt([&] { writeSummary(folder + summaryName, runs); });
    const bool histories = attempt([&] {
        // Those of an earlier, longer sweep would pass for this one's.
        for (const QFileInfo& file : numberedFilesIn(folder + historiesName)) {
            if (io::readFile(file.filePath()).startsWith("iteration,inner_iterations,"))
                QFile::remove(file.filePath());
        }
        for (const RunPtr& run : runs)
            io::writeHistory(folder + historiesName + "/" + QString::number(run->number) + ".csv",
                             run->history);
    });
    return attempt([&] { saveWorkspace(folder + workspaceName, workspace); }) && summary && histories;
}

} // namespace otlab::cli
