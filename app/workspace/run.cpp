#include "workspace/run.h"

#include "io/files.h"
#include "picture/style.h"

namespace otlab {

QString titleOf(const MethodInfo& info, const Parameters& parameters)
{
    QString title = io::text(info.title);
    const Parameters values = info.completed(parameters);
    for (const ParameterInfo& parameter : info.parameters) {
        const auto found = values.find(parameter.name);
        if (found == values.end() ||
            (parameter.type != ParameterInfo::Type::Weight && found->second == parameter.defaultValue))
            continue;
        const auto* number = std::get_if<double>(&found->second);
        const std::string label = parameter.symbol.empty() ? parameter.name : parameter.symbol;
        title += " " + io::text(number ? label + "=" + rounded(*number) : toText(found->second));
    }
    return title;
}

void validateUsage(Kind kind, const Options& options)
{
    validate({.source = Measure::histogram({1}), .target = Measure::histogram({1}), .kind = kind}, options);
}

Run::Run(CasePtr solved, Options chosen)
    : problem(std::move(solved)), options(std::move(chosen)),
      name(titleOf(method(options.method), options.parameters))
{
}

void Run::finish(Result solved)
{
    state = State::Finished;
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
