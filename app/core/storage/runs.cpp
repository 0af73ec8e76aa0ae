#include "core/storage/runs.h"

#include "core/storage/json.h"
#include "core/storage/plans.h"
#include "formula/plan_formula.h"

#include <cmath>

namespace otlab::storage {

namespace {

constexpr Index historyColumns = 8;

QJsonValue storeHistory(const std::vector<Record>& history, ArchiveWriter& archive)
{
    std::vector<double> values;
    for (const Record& r : history)
        values.insert(values.end(),
                      {double(r.iteration), double(r.innerIterations), r.seconds, r.objective, r.lowerBound,
                       r.gap, r.marginalError.value_or(NAN), r.kkt.value_or(NAN)});
    return archive.array(values, historyColumns);
}

std::vector<Record> restoreHistory(const QJsonValue& part, ArchiveReader& archive)
{
    const std::vector<double> values = archive.array(part, historyColumns);
    const auto count = [](double value) {
        require(value >= 0 && value < 9e18, "an iteration count");
        return static_cast<Index>(value);
    };
    const auto defined = [](double value) { return std::isnan(value) ? std::nullopt : std::optional(value); };
    std::vector<Record> history;
    for (Index first = 0; first < std::ssize(values); first += historyColumns) {
        const double* r = &values[first];
        history.push_back({count(r[0]), count(r[1]), r[2], r[3], r[4], r[5], defined(r[6]), defined(r[7])});
    }
    return history;
}

QJsonObject storeFindings(const Findings& findings, ArchiveWriter& archive)
{
    QJsonObject figures;
    for (const auto& [name, value] : findings.figures)
        figures[name] = value;
    QJsonArray traces;
    for (const auto& [name, x, y] : findings.traces)
        traces.append(QJsonObject{{"name", name}, {"x", archive.array(x)}, {"y", archive.array(y)}});
    return {{"figures", figures}, {"traces", traces}};
}

Findings restoreFindings(const QJsonValue& stored, ArchiveReader& archive)
{
    Findings findings;
    const QJsonObject figures = stored["figures"].toObject();
    for (auto entry = figures.begin(); entry != figures.end(); ++entry)
        findings.figures[entry.key()] = entry->toDouble();
    for (const QJsonValue trace : stored["traces"].toArray()) {
        findings.traces.push_back(
            {trace["name"].toString(), archive.array(trace["x"]), archive.array(trace["y"])});
        require(findings.traces.back().x.size() == findings.traces.back().y.size(), "a trace");
    }
    return findings;
}

/// As many as fit in a few megabytes, and can be checked in a moment when they are opened.
QJsonArray storeFrames(const std::vector<Run::Frame>& frames, ArchiveWriter& archive)
{
    if (frames.empty())
        return {};
    const Plan& first = frames.front().iterate;
    const double entries = double(first.rows()) * double(first.cols());
    const auto bytesOf = [&](const Plan& plan) {
        return formulaOf(plan) ? 16.0 * double(plan.rows() + plan.cols())
               : entries > 1e7 ? HUGE_VAL
                               : 12.0 * double(plan.nonzeros());
    };
    const double each = (bytesOf(first) + bytesOf(frames.back().iterate)) / 2;
    const double most = std::min({4e6 / each, 2e8 / entries, 48.0});
    if (most < 4)
        return {};
    const auto every = std::size_t(std::ceil(double(frames.size()) / most));
    QJsonArray stored;
    for (std::size_t k = 0; k < frames.size(); k += every)
        stored.append(QJsonObject{{"iteration", qint64{frames[k].iteration}},
                                  {"plan", storePlan(frames[k].iterate, archive)}});
    return stored;
}

QJsonObject storeRun(const Run& run, ProblemWriter& problems)
{
    ArchiveWriter& archive = problems.archive();
    QJsonArray varied;
    for (const auto& [name, value] : run.varied)
        varied.append(QJsonArray{name, value});
    QJsonObject object{{"problem", problems.problem(run.problem)},
                       {"options", json::of(run.options)},
                       {"name", run.name},
                       {"number", run.number},
                       {"color", run.color},
                       {"visible", run.visible},
                       {"varied", varied},
                       {"optimum", json::orNull(run.optimum)},
                       {"findings", storeFindings(run.findings, archive)}};
    if (run.isBeforeReload)
        object["before_reload"] = true;
    if (!run.result) {
        object["error"] =
            run.state == Run::State::Failed ? run.error : "it was still running when the workspace was saved";
        object["history"] = storeHistory(run.history, archive);
        return object;
    }
    QJsonObject result = storeSummary(*run.result, archive);
    result["plan"] = storePlan(run.result->plan, archive);
    result["source_potentials"] = archive.array(run.result->sourcePotentials);
    result["target_potentials"] = archive.array(run.result->targetPotentials);
    result["transport_cost"] = json::orNull(run.result->transportCost);
    result["moved"] = json::orNull(run.result->moved);
    object["result"] = result;
    object["frames"] = storeFrames(run.frames, archive);
    return object;
}

Result restoreResult(const QJsonObject& object, const PreparedProblem& prepared, ArchiveReader& archive)
{
    const Problem& problem = *prepared.problem();
    Result result{restoreSummary(object, archive),
                  restorePlan(object["plan"], prepared, archive),
                  {},
                  archive.array(object["source_potentials"]),
                  archive.array(object["target_potentials"]),
                  json::optional<double>(object["transport_cost"]),
                  json::optional<double>(object["moved"])};
    if (!result.transportCost && problem.kind == Kind::Plain) {
        result.transportCost = result.last.objective;
        result.moved = 1;
    }
    require(result.plan.empty() ||
                (std::ssize(result.sourcePotentials) == problem.source.size() &&
                 std::ssize(result.targetPotentials) == problem.target.size() && !result.history.empty()),
            "a result");
    return result;
}

RunPtr restoreRun(const QJsonValue& stored, const ProblemReader& problems)
{
    ArchiveReader& archive = problems.archive();
    auto run = std::make_shared<Run>(problems.problem(stored["problem"]),
                                     json::options(stored["options"].toObject()));
    validateUsage(run->problem->setup.formulation.kind, run->options);
    run->name = stored["name"].toString(run->name);
    run->number = std::clamp(stored["number"].toInt(), 0, 1'000'000'000);
    run->color = std::clamp(stored["color"].toInt(), 0, 1'000'000);
    run->visible = stored["visible"].toBool(true);
    run->isBeforeReload = stored["before_reload"].toBool();
    run->optimum = json::optional<double>(stored["optimum"]);
    for (const QJsonValue setting : stored["varied"].toArray())
        run->varied.emplace_back(setting[0].toString(), setting[1].toString());
    run->findings = restoreFindings(stored["findings"], archive);
    if (stored["result"].isObject()) {
        run->finish(
            {restoreResult(stored["result"].toObject(), run->problem->prepared, archive), run->findings});
        for (const QJsonValue frame : stored["frames"].toArray()) {
            run->frames.push_back({frame["iteration"].toInteger(),
                                   restorePlan(frame["plan"], run->problem->prepared, archive)});
            require(!run->frames.back().iterate.empty(), "a snapshot");
        }
    } else {
        run->history = restoreHistory(stored["history"], archive);
        run->iteration = run->history.empty() ? 0 : run->history.back().iteration;
        run->fail(stored["error"].toString());
    }
    return run;
}

} // namespace

QJsonObject storeSummary(const Summary& summary, ArchiveWriter& archive)
{
    QJsonObject object = json::of(summary);
    object["history"] = storeHistory(summary.history, archive);
    return object;
}

Summary restoreSummary(const QJsonObject& object, ArchiveReader& archive)
{
    Summary summary = json::summary(object);
    summary.history = restoreHistory(object["history"], archive);
    return summary;
}

QJsonArray storeRuns(const std::vector<RunPtr>& runs, ProblemWriter& problems)
{
    QJsonArray stored;
    for (const RunPtr& run : runs) {
        if (run->state != Run::State::Queued)
            stored.append(storeRun(*run, problems));
    }
    return stored;
}

std::vector<RunPtr> restoreRuns(const QJsonValue& stored, const ProblemReader& problems)
{
    std::vector<RunPtr> runs;
    for (const QJsonValue entry : stored.toArray())
        runs.push_back(restoreRun(entry, problems));
    return runs;
}

} // namespace otlab::storage
