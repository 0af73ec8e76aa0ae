#include "features/distances/report.h"

#include "cli/shards.h"
#include "core/storage/json.h"
#include "io/files.h"
#include "io/npy.h"
#include "picture/style.h"

#include <QJsonArray>
#include <cstring>

namespace otlab::cli {

namespace {

QString checksumOf(const QString& path)
{
    return QCryptographicHash::hash(io::readFile(path), QCryptographicHash::Sha256).toHex();
}

} // namespace

ExitCode reportOn(const DistanceMatrix& matrix, const QStringList& faults, QJsonObject summary, bool asJson)
{
    constexpr std::size_t mostNamed = 50;
    for (const QString& fault : faults)
        note(fault);
    for (const auto& trouble : std::span(matrix.troubles).first(std::min(mostNamed, matrix.troubles.size())))
        note(matrix.describe(trouble));
    if (matrix.troubles.size() > mostNamed)
        note(QString("and %1 more pairs, which --json lists").arg(matrix.troubles.size() - mostNamed));

    const bool failed =
        !faults.isEmpty() || std::ranges::any_of(matrix.troubles, &DistanceMatrix::Trouble::failed);
    const bool isWhole = matrix.done == matrix.wanted;
    const QString status = failed                    ? "failed"
                           : !isWhole                ? "incomplete"
                           : matrix.troubles.empty() ? "converged"
                                                     : "unconverged";
    json::extend(summary, jsonOf(matrix));
    json::extend(summary, {{"status", status},
                           {"rows", matrix.rows.size()},
                           {"cols", matrix.cols.size()},
                           {"faults", QJsonArray::fromStringList(faults)}});
    if (asJson)
        print(summary);
    else
        printLines({{"matrix", QString("%1 × %2, each the %3")
                                   .arg(matrix.rows.size())
                                   .arg(matrix.cols.size())
                                   .arg(matrix.title())},
                    {"pairs", io::text(withCommas(matrix.done) + " of " + withCommas(matrix.wanted))},
                    {"status", failed ? "some failed, and the others are kept" : status},
                    {"largest gap", io::text(rounded(matrix.largestGap, 2))}});
    return failed ? BadInput : status == "converged" ? Success : Unfinished;
}

void recordMatrix(const QString& output, QJsonObject record, const DistanceMatrix& matrix,
                  const QStringList& faults)
{
    json::extend(record, jsonOf(matrix));
    record["faults"] = QJsonArray::fromStringList(faults);
    record["checksum"] = checksumOf(output);
    record["values"] = QString(qCompress(io::rawBytes<double>(matrix.values), 1).toBase64());
    writeRecord(output, record);
}

DistanceMatrix recordedMatrix(const QString& output, const QJsonObject& record)
{
    if (record["checksum"].toString() != checksumOf(output))
        io::fail(output, "it has changed since it was written as a shard, or belongs to another job than " +
                             recordPathOf(output));
    const QByteArray bytes = qUncompress(QByteArray::fromBase64(record["values"].toString().toLatin1()));
    std::vector<double> values(bytes.size() / sizeof(double));
    std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
    return matrixFrom(record, std::move(values));
}

} // namespace otlab::cli
