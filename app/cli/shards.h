#pragma once

#include "cli/arguments.h"
#include "otlab/solve.h"

#include <QCryptographicHash>
#include <QJsonObject>

/// One job cut into parts for many machines. Each part leaves a record, by which `merge` knows it.
namespace otlab::cli {

struct Shard {
    static void addOption(Arguments& arguments, const QString& unit);
    explicit Shard(const Arguments& arguments);

    /// Counting from 0. Taking turns spreads the slow ones, which stand together, over the shards.
    [[nodiscard]] bool takes(Index number) const { return number % count == index - 1; }
    [[nodiscard]] QJsonObject record(const QString& command, const QString& job) const;

    bool given = false;
    int index = 1;
    int count = 1;
};

/// The same on every machine for the same data and settings, wherever the files are kept.
class Fingerprint {
public:
    void add(const QString& text);
    void add(const Measure& measure);
    /// Its measures, its formulation and its cost matrix.
    void add(const Problem& problem);
    void add(const Options& options);

    [[nodiscard]] QString text() const { return hash_.result().toHex(); }

private:
    QCryptographicHash hash_{QCryptographicHash::Sha256};
};

/// Inside an output that is a folder, and beside one that is a file.
QString recordPathOf(const QString& output);
void writeRecord(const QString& output, const QJsonObject& record);
/// Throws InputError if there is none.
QJsonObject readRecord(const QString& output);

} // namespace otlab::cli
