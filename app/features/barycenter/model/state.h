#pragma once

#include "core/storage/workspace.h"
#include "otlab/barycenter.h"
#include "picture/convergence_view.h"

namespace otlab {

struct BarycenterState {
    struct Answer {
        Summary summary;
        std::vector<double> masses; ///< at the inputs' positions
    };

    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const;
    static std::optional<BarycenterState> restore(const QJsonObject& manifest,
                                                  const storage::ProblemReader& problems);

    /// Empty places are left out.
    [[nodiscard]] BarycenterProblem problem() const;
    /// The inputs as the solver gets them: on shared bins, with a description that says so, where they need
    /// those.
    [[nodiscard]] std::vector<InputPtr> binnedInputs() const;
    /// Masses at the inputs' positions, as a measure. There must be an input.
    [[nodiscard]] Measure measureOf(std::vector<double> masses) const;

    std::vector<InputPtr> inputs; ///< null for a place that is still empty
    std::vector<double> weights;
    Problem formulation; ///< only the metric and `absolute` count
    Options options{.method = "ipot-wb"};
    ConvergenceView view;
    std::optional<Answer> answer;
    Index bins = 0; ///< shared ones along each axis; 0 leaves that to the data
};

} // namespace otlab
