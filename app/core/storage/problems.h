#pragma once

#include "core/inputs/inputs.h"
#include "core/storage/archive.h"

#include <QJsonArray>

/// Inputs, cost matrices and problems are listed once in a manifest, and named by their places there.
namespace otlab::storage {

class ProblemWriter {
public:
    explicit ProblemWriter(ArchiveWriter& archive) : archive_(archive) {}

    [[nodiscard]] ArchiveWriter& archive() const { return archive_; }
    QJsonValue input(const InputPtr& input);
    QJsonObject setup(const Setup& setup);
    QJsonValue problem(const ReadyProblemPtr& problem);
    /// Adds the lists.
    void finish(QJsonObject& manifest) const;

private:
    struct List {
        template <class Describe>
        QJsonValue placeOf(const void* item, const Describe& describe);

        QHash<const void*, int> places;
        QJsonArray entries;
    };

    ArchiveWriter& archive_;
    List inputs_;
    List costs_;
    List problems_;
};

class ProblemReader {
public:
    ProblemReader(ArchiveReader& archive, const QJsonObject& manifest);

    [[nodiscard]] ArchiveReader& archive() const { return archive_; }
    /// Null for null.
    [[nodiscard]] InputPtr input(const QJsonValue& place) const;
    [[nodiscard]] Setup setup(const QJsonObject& object) const;
    [[nodiscard]] ReadyProblemPtr problem(const QJsonValue& place) const;

private:
    ArchiveReader& archive_;
    std::vector<InputPtr> inputs_;
    std::vector<std::shared_ptr<const CostMatrix>> costs_;
    std::vector<ReadyProblemPtr> problems_;
};

} // namespace otlab::storage
