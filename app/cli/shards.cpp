#include "cli/shards.h"

#include "core/storage/json.h"
#include "io/files.h"
#include "io/npy.h"

#include <QDir>
#include <QJsonDocument>

namespace otlab::cli {

void Shard::addOption(Arguments& arguments, const QString& unit)
{
    arguments.add(
        "shard I/N",
        "only every N-th " + unit +
            ", starting with the I-th, for GNU parallel or a Slurm array; otlab merge joins the shards");
}

Shard::Shard(const Arguments& arguments) : given(arguments.has("shard"))
{
    if (!given)
        return;
    index = arguments.text("shard").section('/', 0, 0).toInt();
    count = arguments.text("shard").section('/', 1).toInt();
    if (index < 1 || index > count)
        arguments.reject("shard", "I/N, with I from 1 to N");
}

QJsonObject Shard::record(const QString& command, const QString& job) const
{
    return {{"command", command}, {"job", job}, {"shard", index}, {"of", count}};
}

void Fingerprint::add(const QString& text)
{
    hash_.addData(text.toUtf8() + '\n');
}

void Fingerprint::add(const Measure& measure)
{
    add(QString::number(measure.size()));
    hash_.addData(io::rawBytes<double>(measure.weights));
    hash_.addData(io::rawBytes<double>(measure.positions));
}

void Fingerprint::add(const Problem& problem)
{
    add(problem.source);
    add(problem.target);
    hash_.addData(QJsonDocument(json::formulationOf(problem)).toJson());
    if (problem.costs)
        hash_.addData(io::rawBytes<double>(problem.costs->values));
}

void Fingerprint::add(const Options& options)
{
    // A shard that ran out of time may be run again with more.
    Options lasting = options;
    lasting.stop.seconds.reset();
    hash_.addData(QJsonDocument(json::of(lasting)).toJson());
}

QString recordPathOf(const QString& output)
{
    return QFileInfo(output).isDir() ? QDir(output).filePath("shard.json") : output + ".shard.json";
}

void writeRecord(const QString& output, const QJsonObject& record)
{
    io::writeFile(recordPathOf(output), QJsonDocument(record).toJson());
}

QJsonObject readRecord(const QString& output)
{
    if (!QFileInfo::exists(output))
        io::fail(output, "this shard is missing: there is no such file");
    const QString path = recordPathOf(output);
    if (!QFileInfo::exists(path))
        io::fail(output,
                 "it is not a shard, or its record " + path + " is missing. --shard writes the two together");
    const QJsonObject record = QJsonDocument::fromJson(io::readFile(path)).object();
    if (record["shard"].toInt() < 1 || record["shard"].toInt() > record["of"].toInt())
        io::fail(path, "it is not the record of a shard");
    return record;
}

} // namespace otlab::cli
