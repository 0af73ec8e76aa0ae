#include "core/runs/sweep.h"

#include "io/files.h"

#include <set>

namespace otlab {

namespace {

using Choice = std::vector<std::pair<QString, QString>>;
constexpr std::size_t mostRuns = 100'000;

bool hasParameter(const MethodInfo& info, std::string_view name)
{
    return std::ranges::count(info.parameters, name, &ParameterInfo::name) > 0;
}

double toleranceIn(const QString& value)
{
    bool isNumber = false;
    if (value.toDouble(&isNumber) == 0 && isNumber)
        return 0;
    return std::get<double>(ParameterInfo{.name = "tol"}.checked(value.toStdString()));
}

/// Returns whether it is a parameter of a kind or of a cost. One of a kind makes a plain problem that kind.
bool applyToFormulation(const std::string& name, const std::string& value, Problem& formulation)
{
    for (const KindInfo& info : problemKinds()) {
        if (name != info.jointName && std::ranges::count(info.parameters, name, &ParameterInfo::name) == 0)
            continue;
        const Kind kind = kindNamed(info.id).value_or(Kind::Plain);
        if (formulation.kind != Kind::Plain && formulation.kind != kind)
            throw UsageError(name + " is for " + info.id + " transport, and this problem is " +
                             describe(formulation.kind).id);
        formulation.kind = kind;
        for (const ParameterInfo& parameter : info.parameters) {
            if (name == info.jointName || name == parameter.name)
                formulation.set(parameter.name, value);
        }
        return true;
    }
    const bool ofCost = std::ranges::count(formulationParameters(), name, &ParameterInfo::name) > 0;
    if (ofCost)
        formulation.set(name, value);
    return ofCost;
}

std::vector<Choice> combinations(const std::vector<Variation>& variations)
{
    std::vector<Choice> choices{{}};
    std::set<QString> names;
    for (const Variation& variation : variations) {
        if (!names.insert(variation.name).second)
            throw UsageError(variation.name.toStdString() + " is varied twice; give its values in one list");
        if (choices.size() * variation.values.size() > mostRuns)
            throw UsageError("a sweep may have up to 100,000 runs");
        std::vector<Choice> longer;
        for (const Choice& choice : choices) {
            for (const QString& value : variation.values)
                longer.emplace_back(choice).emplace_back(variation.name, value);
        }
        choices = std::move(longer);
    }
    return choices;
}

class Planner {
public:
    Planner(const ReadyProblemPtr& problem, Options base)
        : problem_(problem), base_(std::move(base)), problems_{{"", problem}}
    {
    }

    void plan(const Choice& choice)
    {
        Options options = base_;
        Setup setup = problem_->setup;
        QString formulationLabel;
        QStringList names;
        for (const auto& [name, value] : choice) {
            names << name;
            if (name == "method")
                options.method = value.toStdString();
            else if (name == "tol")
                options.stop.tolerance = toleranceIn(value);
            else if (applyToFormulation(name.toStdString(), value.toStdString(), setup.formulation))
                formulationLabel += " " + name + "=" + value;
            else
                options.parameters[name.toStdString()] = value.toStdString();
        }
        const MethodInfo& info = method(options.method);
        for (const auto& entry : options.parameters)
            takers_[entry.first] |= hasParameter(info, entry.first);
        const Parameters asked = options.parameters;
        std::erase_if(options.parameters,
                      [&](const auto& entry) { return !hasParameter(info, entry.first); });

        Choice varied = choice;
        for (auto& [name, value] : varied)
            value =
                asked.contains(name.toStdString()) && !hasParameter(info, name.toStdString()) ? "" : value;
        if (!seen_.insert(varied).second)
            return;
        ReadyProblemPtr& problem = problems_[formulationLabel];
        problem =
            problem ? problem : std::make_shared<ReadyProblem>(setup, problem_->pairing, problem_.get());
        validateUsage(setup.formulation.kind, options);
        Run& run = *runs_.emplace_back(std::make_shared<Run>(problem, options));
        run.name = titleOf(info, options.parameters, names) + formulationLabel +
                   (names.contains("tol") ? QString(" tol=%1").arg(options.stop.tolerance) : "");
        run.varied = varied;
        run.number = static_cast<int>(runs_.size());
        run.color = run.number - 1;
    }

    std::vector<RunPtr> finish()
    {
        for (const auto& [name, taken] : takers_) {
            if (!taken)
                static_cast<void>(method(runs_.front()->options.method).parameter(name));
        }
        return std::move(runs_);
    }

private:
    ReadyProblemPtr problem_;
    Options base_;
    std::map<QString, ReadyProblemPtr> problems_;
    std::map<std::string, bool> takers_;
    std::set<Choice> seen_;
    std::vector<RunPtr> runs_;
};

} // namespace

Variation Variation::parse(const QString& text)
{
    Variation variation{text.section('=', 0, 0).trimmed(),
                        text.section('=', 1).remove(' ').split(',', Qt::SkipEmptyParts)};
    if (variation.name.isEmpty() || variation.values.isEmpty())
        throw UsageError("'" + text.toStdString() + "' is not of the form NAME=VALUE,VALUE,...");
    return variation;
}

std::vector<RunPtr> plannedRuns(const ReadyProblemPtr& problem, const Options& base,
                                const std::vector<Variation>& variations)
{
    Planner planner(problem, base);
    for (const Choice& choice : combinations(variations))
        planner.plan(choice);
    return planner.finish();
}

std::vector<RunPtr> allMethods(const ReadyProblemPtr& problem, const StopRules& stop)
{
    Variation all{"method"};
    for (const MethodInfo& info : methods()) {
        if (info.solves(problem->problem().kind))
            all.values << io::text(info.id);
    }
    return plannedRuns(problem, {.stop = stop}, {all});
}

} // namespace otlab
