#pragma once

#include "core/runs/sweep.h"
#include "picture/convergence_view.h"

#include <QJsonObject>

namespace otlab {

struct StudyFigure {
    enum class Type : std::uint8_t { Convergence, Traces, Plans, Photos, Samples };

    /// Those of the runs that it shows.
    [[nodiscard]] std::vector<RunPtr> among(const std::vector<RunPtr>& runs) const;

    QString title;
    Type type = Type::Convergence;
    ConvergenceView view;
    std::vector<Variation> where; ///< a run that has one of these settings must have one of its values
};

/// One of the papers' experiments, as resources/studies defines it.
struct Study {
    /// New runs, whose findings hold the paper's printed numbers as paper_FIELD. `quick` makes a
    /// small version, which those numbers do not apply to. Each of several `draws` repeats all runs on new
    /// random data, under the same names, and they follow one another.
    [[nodiscard]] std::vector<RunPtr> plan(bool quick, int draws = 1) const;
    /// Whether another draw would have other data.
    [[nodiscard]] bool isRandom() const { return definition["random"].toBool(); }
    /// Whether anything that it shows needs Run::optimum.
    [[nodiscard]] bool needsOptima() const { return columns.contains("true_gap"); }

    QString id;
    QString title;
    QString citation;
    QString about;       ///< what is run
    QString claim;       ///< what the paper says of it, in our words
    QStringList columns; ///< the fields of the summary that matter here
    std::vector<StudyFigure> figures;
    QJsonObject definition;
};

inline bool isFirstDraw(const RunPtr& run)
{
    return run->setting("draw").toInt() <= 1;
}

const std::vector<Study>& studies();
/// Throws UsageError, naming the studies that there are.
const Study& study(const QString& id);

} // namespace otlab
