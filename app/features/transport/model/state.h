#pragma once

#include "core/runs/run.h"
#include "core/storage/workspace.h"
#include "picture/convergence_view.h"

namespace otlab {

struct TransportState {
    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<TransportState> restore(const QJsonObject& manifest,
                                                 const storage::ProblemReader& problems);
    /// The runs of all of them, such as the shards of a sweep, in which equal inputs become one. The runs
    /// themselves are changed.
    static TransportState merged(const std::vector<TransportState>& states);

    Setup setup; ///< either input may be absent
    Options options{.method = "exact"};
    ConvergenceView view;
    std::vector<RunPtr> runs;
};

} // namespace otlab
