#include "core/runs/run.h"

#include "io/files.h"
#include "picture/style.h"

#include <QFileInfo>

namespace otlab {

QString titleOf(const MethodInfo& info, const Parameters& parameters, const QStringList& varied)
{
    QString title = io::text(info.title);
    const Parameters values = info.completed(parameters);
    for (const ParameterInfo& parameter : info.parameters) {
        const auto found = values.find(parameter.name);
        const bool telling =
            parameter.type == ParameterInfo::Type::Weight || varied.contains(io::text(parameter.name));
        if (found == values.end() || (!telling && found->second == parameter.defaultValue))
            continue;
        const auto* number = std::get_if<double>(&found->second);
        const std::string label = parameter.symbol.empty() ? parameter.name : parameter.symbol;
        title += " " + io::text(number ? label + "=" + rounded(*number, 6) : toText(found->second));
    }
    return title;
}

namespace {

/// Such as "ν=0.1" or "unbalanced λ=1 and 2".
QString kindLabel(const Problem& formulation)
{
    const KindInfo& kind = describe(formulation.kind);
    if (kind.parameters.empty())
        return io::text(kind.id);
    const Parameters settings = formulation.settings();
    QStringList values;
    for (const ParameterInfo& parameter : kind.parameters) {
        const Value& value = settings.at(parameter.name);
        const auto* number = std::get_if<double>(&value);
        values << io::text(number ? rounded(*number) : toText(value));
    }
    values.removeDuplicates();
    const QString symbol = io::text(kind.parameters[0].symbol).left(1);
    const QString name = symbol.isEmpty() || kind.parameters.size() > 1 ? io::text(kind.id) + " " : "";
    return name + (symbol.isEmpty() ? "" : symbol + "=") + values.join(" and ");
}

} // namespace

QString formulationUnlike(const Run& run, const Problem& other)
{
    const auto isVaried = [&](const std::string& name) { return !run.setting(io::text(name)).isEmpty(); };
    const auto partsOf = [&](const Problem& formulation) {
        QStringList parts{formulation.costs ? QFileInfo(io::text(formulation.costs->name)).fileName()
                                            : io::text(name(formulation.metric))};
        for (const ParameterInfo& parameter : describe(formulation.metric).parameters) {
            const auto given = formulation.parameters.find(parameter.name);
            if (given != formulation.parameters.end() && given->second != parameter.defaultValue &&
                !isVaried(parameter.name))
                parts << io::text(parameter.name + "=" + toText(given->second));
        }
        const KindInfo& kind = describe(formulation.kind);
        if (!isVaried(kind.jointName) &&
            std::ranges::none_of(kind.parameters, isVaried, &ParameterInfo::name))
            parts << kindLabel(formulation);
        return parts << (formulation.absolute ? "absolute" : "relative");
    };
    const QStringList parts = partsOf(run.problem->setup.formulation);
    QString text;
    for (const QString& part : parts)
        text += partsOf(other).contains(part) ? "" : ", " + part;
    return text;
}

void validateUsage(Kind kind, const Options& options)
{
    validate({.source = Measure::histogram({1}), .target = Measure::histogram({1}), .kind = kind}, options);
}

Run::Run(ReadyProblemPtr solved, Options chosen)
    : problem(std::move(solved)), options(std::move(chosen)),
      name(titleOf(method(options.method), options.parameters))
{
    // The defaults are spelled out, so that a stored run means the same in any release.
    const MethodInfo& info = method(options.method);
    options.method = info.id;
    options.parameters = info.completed(options.parameters);
}

Run::Task Run::task() const
{
    return [problem = problem, options = options, procedure = procedure, start = start,
            findings = findings](const Observer& observer, const std::stop_token& stop) {
        Outcome outcome{.findings = findings};
        outcome.result = procedure ? procedure(problem->prepared, options, observer, stop, outcome.findings)
                                   : problem->prepared.solve(options, observer, stop, start.get());
        return outcome;
    };
}

void Run::finish(Outcome outcome)
{
    Result& solved = outcome.result;
    findings = std::move(outcome.findings);
    state = State::Finished;
    start.reset();
    iteration = solved.last.iteration;
    history = solved.history;
    plan = solved.plan;
    result = std::move(solved);
}

void Run::fail(const QString& message)
{
    state = State::Failed;
    error = message;
}

QString Run::status() const
{
    if (result)
        return io::text(otlab::name(result->status));
    return state == State::Queued ? "queued" : state == State::Running ? "running" : "failed";
}

std::optional<Record> Run::latest() const
{
    if (result)
        return result->last;
    return history.empty() ? std::nullopt : std::optional(history.back());
}

bool Run::covers(const Run& other) const
{
    const bool ended =
        state == State::Failed || (result && result->status == Status::Cancelled) || (live && !result);
    return !ended && problem->setup == other.problem->setup && options.method == other.options.method &&
           options.parameters == other.options.parameters;
}

QString Run::setting(const QString& key) const
{
    const auto found = std::ranges::find(varied, key, &std::pair<QString, QString>::first);
    return found == varied.end() ? QString() : found->second;
}

std::optional<double> optimumOf(const ReadyProblem& problem, const std::stop_token& stop)
{
    const Result exact = problem.prepared.solve({}, {}, stop);
    return exact.status == Status::Converged ? std::optional(exact.last.objective) : std::nullopt;
}

std::vector<RunPtr> snapshotOf(const std::vector<RunPtr>& runs)
{
    std::vector<RunPtr> copies;
    copies.reserve(runs.size());
    for (const RunPtr& run : runs)
        copies.push_back(std::make_shared<Run>(*run));
    return copies;
}

void Recorder::observe(const Progress& progress)
{
    constexpr double budget = 48e6;
    if (tooLarge_ ||
        (!frames_.empty() && double(progress.iteration()) < growth_ * double(frames_.back().iteration)))
        return;
    frames_.push_back({progress.iteration(), progress.iterate()});
    const double each = frames_.back().iterate.memory();
    if (each > budget / 4) {
        tooLarge_ = true;
        frames_.clear();
    } else if (each * double(frames_.size()) > budget) {
        std::size_t position = 0;
        std::erase_if(frames_, [&](const Run::Frame& /*frame*/) { return position++ % 2 == 1; });
        growth_ *= growth_;
    }
}

} // namespace otlab
