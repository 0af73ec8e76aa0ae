#include "cli/drawing.h"
#include "cli/outputs.h"
#include "cli/series.h"
#include "cli/shards.h"
#include "core/storage/workspace_file.h"
#include "features/distances/feature.h"
#include "features/distances/report.h"
#include "features/transport/model/state.h"
#include "io/files.h"

namespace otlab::cli {

namespace {

struct Recorded {
    QString path;
    QJsonObject record;
};

/// Throws InputError for one that is of another job than most, or that comes twice.
std::vector<Recorded> shardsAt(const QStringList& paths)
{
    const auto jobOf = [](const Recorded& shard) {
        return std::pair(shard.record["job"].toString(), shard.record["of"].toInt());
    };
    std::vector<Recorded> shards;
    for (const QString& path : paths) {
        if (!path.endsWith(".shard.json")) // a pattern such as shard* finds the records too
            shards.push_back({path, readRecord(path)});
    }
    if (shards.empty())
        throw UsageError("give the shards themselves, and not only their records");
    const Recorded usual = std::ranges::max(
        shards, {}, [&](const Recorded& shard) { return std::ranges::count(shards, jobOf(shard), jobOf); });
    QHash<int, QString> seen;
    for (const Recorded& shard : shards) {
        const int index = shard.record["shard"].toInt();
        if (jobOf(shard) != jobOf(usual))
            io::fail(shard.path, "it belongs to another job than " + usual.path +
                                     ": their data, settings or numbers of shards differ");
        if (seen.contains(index))
            io::fail(shard.path, QString("it is shard %1, and so is %2").arg(index).arg(seen[index]));
        seen[index] = shard.path;
    }
    return shards;
}

/// Returns whether all are there.
bool noteMissing(const std::vector<Recorded>& shards)
{
    constexpr int mostNamed = 50;
    const int count = shards.front().record["of"].toInt();
    QStringList missing;
    for (int index = 1; index <= count && missing.size() < mostNamed; ++index) {
        if (std::ranges::none_of(shards,
                                 [&](const Recorded& shard) { return shard.record["shard"] == index; }))
            missing << QString("%1/%2").arg(index).arg(count);
    }
    if (!missing.isEmpty())
        note(QString("%1 of %2 shards missing: %3. The rest were joined")
                 .arg(count - shards.size())
                 .arg(count)
                 .arg(missing.join(", ")));
    return missing.isEmpty();
}

int mergeSweep(const Arguments& arguments, const std::vector<Recorded>& shards)
{
    QStringList inputs;
    std::vector<TransportState> states;
    for (const Recorded& shard : shards) {
        const QString path = shard.path + "/workspace.otlab";
        inputs << path;
        states.push_back(parseWorkspace(path, io::readFile(path), {PartOf<TransportState>::read}, {})
                             .get<TransportState>());
    }
    const TransportState all = TransportState::merged(states);
    const Series series(arguments, inputs);
    const bool written = series.write(all.runs, Workspace::of(all)) && series.drawSweep(arguments, all.runs);
    const int planned = shards.front().record["runs"].toInt();
    print(QString("%1 of %2 runs are in %3").arg(all.runs.size()).arg(planned).arg(series.folder));
    ExitCode exitCode = noteMissing(shards) && std::ssize(all.runs) == planned ? Success : Unfinished;
    for (const RunPtr& run : all.runs) {
        if (run->result && succeeded(run->result->status))
            continue;
        note(run->name + ": " + run->status());
        exitCode = !run->result || exitCode == BadInput ? BadInput : Unfinished;
    }
    return written ? exitCode : BadInput;
}

} // namespace

int mergeCommand(const QStringList& words)
{
    Arguments arguments(
        "merge SHARD... -o OUT [options]",
        "Joins the files that distances --shard wrote, or the folders that sweep --shard wrote. It names any "
        "shard that is missing or belongs to another job.");
    DistanceMatrix matrix;
    Outputs outputs(arguments);
    arguments.section("Output for distances");
    outputs.add("o|output|out", "the matrix; for a sweep, a folder", DistanceMatrix::suffixes(),
                [&](const QString& path) { matrix.write(path); });
    outputs.add("plot", "the matrix as a picture, in clustered order", figureSuffixes(),
                [&](const QString& path) { writeFigure(arguments, path, {plotOf(matrix.picture())}); });
    arguments.add("json", "print the summary as JSON");
    arguments.section("Output for a sweep");
    arguments.add("format NAME", "of the plot: png (the default), pdf or svg");
    addFigureOptions(arguments);
    arguments.parse(words);

    static_cast<void>(arguments.required("out"));
    const QStringList paths = arguments.files(1);
    const std::vector<Recorded> shards = shardsAt(paths);
    if (shards.front().record["command"] == "sweep")
        return mergeSweep(arguments, shards);

    outputs.check(paths);
    matrix = recordedMatrix(shards.front().path, shards.front().record);
    for (const Recorded& shard : std::span(shards).subspan(1)) {
        const DistanceMatrix part = recordedMatrix(shard.path, shard.record);
        if (part.values.size() != matrix.values.size() || part.rows != matrix.rows)
            io::fail(shard.path, "it belongs to another job than " + shards.front().path);
        matrix.absorb(part);
    }
    if (!noteMissing(shards))
        matrix.wanted = shards.front().record["all_pairs"].toInteger();
    const int written = outputs.write(Success);
    const int exitCode = reportOn(matrix, shards.front().record["faults"].toVariant().toStringList(), {},
                                  arguments.has("json"));
    return written != Success                                                                ? written
           : exitCode == Success && std::ssize(shards) < shards.front().record["of"].toInt() ? Unfinished
                                                                                             : exitCode;
}

} // namespace otlab::cli
