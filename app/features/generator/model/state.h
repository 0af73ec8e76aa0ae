#pragma once

#include "core/storage/workspace.h"
#include "learning/training.h"

namespace otlab {

struct GeneratorState {
    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<GeneratorState> restore(const QJsonObject& manifest,
                                                 const storage::ProblemReader& problems);

    InputPtr data;
    learning::Training training;
    Options options{.method = "ipot"};
    Options rival{.method = "sinkhorn"};
    bool compares = true; ///< whether the rival is trained too
    std::vector<learning::Fit> fits;
};

} // namespace otlab
