#pragma once

#include "core/storage/workspace.h"
#include "features/distances/model/collection.h"
#include "features/distances/model/matrix.h"

namespace otlab {

struct DistancesState {
    /// What is to be solved, and a matrix that is still empty.
    struct Task {
        DistancesProblem problem;
        DistanceMatrix matrix;
        Index allPairs = 0; ///< with those that are left to other shards
    };

    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<DistancesState> restore(const QJsonObject& manifest,
                                                 const storage::ProblemReader& problems);

    [[nodiscard]] const Collection& columns() const { return against.size() > 0 ? against : compared; }
    /// `takes` picks among the pairs by their numbers. Throws InputError unless there are two measures, and
    /// UsageError.
    [[nodiscard]] Task task(const std::function<bool(Index)>& takes = {}) const;
    /// Why each member that could not be read has no distances.
    [[nodiscard]] QStringList faults() const;

    Collection compared;
    Collection against; ///< if it is empty, they are compared with each other
    Problem formulation;
    Options options{.method = "exact"};
    std::optional<DistanceMatrix> answer;
};

} // namespace otlab
