#pragma once

#include "core/storage/workspace.h"
#include "features/color/model/grading.h"

namespace otlab {

/// The mapping is not kept: it takes a moment to find again, and comes out the same.
struct ColorState {
    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<ColorState> restore(const QJsonObject& manifest,
                                             const storage::ProblemReader& problems);

    Photo photo; ///< its image is null if there is none
    Photo reference;
    Recipe recipe;
    std::vector<Photo> moreReferences;
    SavedLookPtr look;
};

} // namespace otlab
