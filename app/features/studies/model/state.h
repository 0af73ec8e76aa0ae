#pragma once

#include "core/runs/run.h"
#include "core/storage/workspace.h"

namespace otlab {

struct StudyState {
    QString id;
    bool quick = false;
    std::vector<RunPtr> runs;
};

struct StudiesState {
    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<StudiesState> restore(const QJsonObject& manifest,
                                               const storage::ProblemReader& problems);
    /// Each study comes from the first that has it.
    static StudiesState merged(const std::vector<StudiesState>& states);

    QString chosen;
    std::vector<StudyState> studies;
};

} // namespace otlab
