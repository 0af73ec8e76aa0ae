#pragma once

#include "core/runs/run.h"

namespace otlab {

/// The values that one setting takes in a sweep: "method", a method's parameter, or one of
/// "nu", "penalty", "l1", "l2" and "tol".
struct Variation {
    /// From "beta=1,0.3,0.1". Throws UsageError.
    static Variation parse(const QString& text);

    QString name;
    QStringList values;
};

/// A run for every combination. Where methods vary, a parameter goes to those that have it.
/// Throws UsageError for a name that none has, or a value that is not allowed.
std::vector<RunPtr> plannedRuns(const ReadyProblemPtr& problem, const Options& base,
                                const std::vector<Variation>& variations);

/// Every method that fits the problem, with its defaults.
std::vector<RunPtr> allMethods(const ReadyProblemPtr& problem, const StopRules& stop);

} // namespace otlab
