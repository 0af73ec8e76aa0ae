#include "core/runs/run_status.h"

#include "io/files.h"
#include "picture/style.h"

#include <QStringList>
#include <cmath>

namespace otlab {

double progressOf(const std::vector<Record>& history, Index iteration, const StopRules& rules)
{
    double share = double(iteration) / double(rules.maxIterations);
    if (!history.empty()) {
        const Record& now = history.back();
        const double goal = rules.kkt.value_or(rules.tolerance);
        if (goal > 0 && goal < 1)
            share = std::max(share, std::log(rules.kkt ? now.kkt.value_or(1) : now.gap) / std::log(goal));
        share = std::max(share, now.seconds / rules.seconds.value_or(HUGE_VAL));
    }
    return std::clamp(share, 0.0, 1.0);
}

std::optional<double> lastGapIfWorse(const Summary& summary)
{
    const double last = summary.history.empty() ? summary.last.gap : summary.history.back().gap;
    return last > summary.last.gap && rounded(last, 2) != rounded(summary.last.gap, 2) ? std::optional(last)
                                                                                       : std::nullopt;
}

QString statusLine(const QString& name, Index iteration, const std::optional<Record>& record,
                   const Summary* summary)
{
    QStringList parts{name, "iteration " + io::text(withCommas(iteration))};
    if (record) {
        const auto last = summary ? lastGapIfWorse(*summary) : std::nullopt;
        const std::string gap = "gap " + rounded(record->gap, 2);
        parts << io::text(last ? "best " + gap + " (last " + rounded(*last, 2) + ")" : gap)
              << io::text(duration(record->seconds));
    }
    if (summary)
        parts << io::text(otlab::name(summary->status)) +
                     (summary->status == Status::Converged ? "" : ": " + io::text(summary->reason));
    return parts.join("   ·   ");
}

QString statusLine(const Run& run)
{
    if (run.state == Run::State::Failed)
        return run.name + " failed: " + run.error;
    return statusLine(run.name, run.iteration, run.latest(), run.result ? &*run.result : nullptr);
}

QString longStepNote(std::chrono::milliseconds quiet)
{
    const auto seconds = std::chrono::floor<std::chrono::seconds>(quiet).count();
    return seconds < 1 ? QString() : QString("   ·   %1 s into the next step").arg(seconds);
}

} // namespace otlab
