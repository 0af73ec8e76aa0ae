#pragma once

#include "learning/training.h"
#include "otlab/barycenter.h"
#include "picture/convergence_view.h"
#include "workspace/grading.h"
#include "workspace/run.h"

namespace otlab {

struct TransportState {
    Setup setup; ///< either input may be absent
    Options options{.method = "exact"};
    ConvergenceView view;
    std::vector<RunPtr> runs;
};

/// The mapping is not kept: it takes a moment to find again, and comes out the same.
struct ColorState {
    Photo photo; ///< its image is null if there is none
    Photo reference;
    Recipe recipe;
    std::vector<Photo> moreReferences;
    SavedLookPtr look;
};

struct BarycenterState {
    struct Answer {
        Summary summary;
        std::vector<double> masses; ///< at the inputs' positions
    };

    /// Empty places are left out.
    [[nodiscard]] BarycenterProblem problem() const;
    /// Masses at the inputs' positions, as a measure. There must be an input.
    [[nodiscard]] Measure measureOf(std::vector<double> masses) const;

    std::vector<InputPtr> inputs; ///< null for a place that is still empty
    std::vector<double> weights;
    Problem terms; ///< only the metric and `absolute` count
    Options options{.method = "ipot-wb"};
    ConvergenceView view;
    std::optional<Answer> answer;
};

struct GeneratorState {
    InputPtr data;
    learning::Training training;
    Options options{.method = "ipot"};
    Options rival{.method = "sinkhorn"};
    bool compares = true; ///< whether the rival is trained too
    std::vector<learning::Fit> fits;
};

struct StudyState {
    QString id;
    bool quick = false;
    std::vector<RunPtr> runs;
};

/// Everything that the user has loaded, set and run. A page that was never used is absent. It is a
/// snapshot, which any thread may read.
struct Workspace {
    QString page = "transport"; ///< the one that is showing
    std::optional<TransportState> transport;
    std::optional<ColorState> color;
    std::optional<BarycenterState> barycenter;
    std::optional<GeneratorState> generator;
    QString study; ///< the one that is chosen
    std::vector<StudyState> studies;
    QString origin; ///< in a copy of unsaved work, the file that the work belongs to
};

/// The transport runs of all of them, such as the shards of a sweep, in which equal inputs become
/// one. Anything else comes from the first that has it. The runs themselves are changed.
Workspace merged(const std::vector<Workspace>& workspaces);

} // namespace otlab
