#include "core/storage/json.h"

#include "io/files.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace otlab::json {

namespace {

QJsonValue valueOf(const Value& value)
{
    const auto* number = std::get_if<double>(&value);
    return number && std::isfinite(*number) ? QJsonValue(*number) : QJsonValue(io::text(toText(value)));
}

template <class Items, class ToText>
QJsonArray textsOf(const Items& items, const ToText& toText)
{
    QJsonArray array;
    for (const auto& item : items)
        array.append(io::text(toText(item)));
    return array;
}

} // namespace

QJsonObject of(const Parameters& parameters)
{
    QJsonObject object;
    for (const auto& [name, value] : parameters)
        object[io::text(name)] = valueOf(value);
    return object;
}

Parameters parameters(const QJsonObject& object)
{
    Parameters result;
    for (auto entry = object.begin(); entry != object.end(); ++entry)
        result[entry.key().toStdString()] =
            entry->isDouble() ? Value(entry->toDouble()) : Value(entry->toString().toStdString());
    return result;
}

QJsonObject of(const Options& options)
{
    return {{"method", io::text(options.method)},
            {"parameters", of(options.parameters)},
            {"tol", options.stop.tolerance},
            {"kkt", orNull(options.stop.kkt)},
            {"max_iter", double(options.stop.maxIterations)},
            {"max_inner", orNull(options.stop.maxInnerIterations)},
            {"time_limit", orNull(options.stop.seconds)},
            {"inner_records", options.recordsInnerSteps}};
}

Options options(const QJsonObject& object)
{
    Options result;
    result.method = object["method"].toString().toStdString();
    result.parameters = parameters(object["parameters"].toObject());
    result.stop.tolerance = object["tol"].toDouble(result.stop.tolerance);
    result.stop.kkt = optional<double>(object["kkt"]);
    result.stop.maxIterations = optional<Index>(object["max_iter"]).value_or(result.stop.maxIterations);
    result.stop.maxInnerIterations = optional<Index>(object["max_inner"]);
    result.stop.seconds = optional<double>(object["time_limit"]);
    result.recordsInnerSteps = object["inner_records"].toBool();
    return result;
}

QJsonObject formulationOf(const Problem& problem)
{
    // These three have fields of their own, which outlast a change of kind.
    Parameters settings{{"nu", problem.nu}, {"l1", problem.sourcePenalty}, {"l2", problem.targetPenalty}};
    settings.merge(problem.settings());
    QJsonObject object = of(settings);
    object["kind"] = io::text(name(problem.kind));
    object["metric"] = io::text(name(problem.metric));
    object["absolute"] = problem.absolute;
    return object;
}

Problem formulation(const QJsonObject& object)
{
    Problem problem;
    problem.kind = named(object, "kind", kindNamed, problem.kind);
    problem.metric = named(object, "metric", metricNamed, problem.metric);
    problem.absolute = object["absolute"].toBool();
    problem.nu = object["nu"].toDouble(1);
    problem.sourcePenalty = object["l1"] == "inf" ? HUGE_VAL : object["l1"].toDouble(1);
    problem.targetPenalty = object["l2"] == "inf" ? HUGE_VAL : object["l2"].toDouble(1);
    for (const auto* list : {&describe(problem.kind).parameters, &describe(problem.metric).parameters}) {
        for (const ParameterInfo& parameter : *list) {
            const QJsonValue value = object[io::text(parameter.name)];
            if (value.isDouble() || value.isString())
                problem.set(parameter.name, value.isDouble() ? Value(value.toDouble())
                                                             : Value(value.toString().toStdString()));
        }
    }
    return problem;
}

QJsonObject of(const Summary& summary)
{
    const Record& last = summary.last;
    return {{"status", io::text(name(summary.status))},
            {"reason", io::text(summary.reason)},
            {"method", io::text(summary.method)},
            {"parameters", of(summary.parameters)},
            {"scale", summary.scale},
            {"objective", last.objective},
            {"lower_bound", last.lowerBound},
            {"gap", last.gap},
            {"marginal_error", orNull(last.marginalError)},
            {"kkt", orNull(last.kkt)},
            {"iterations", qint64{last.iteration}},
            {"inner_iterations", qint64{last.innerIterations}},
            {"seconds", last.seconds}};
}

Summary summary(const QJsonObject& object)
{
    return {.status = named(object, "status", statusNamed, Status::Limit),
            .reason = object["reason"].toString().toStdString(),
            .method = object["method"].toString().toStdString(),
            .parameters = parameters(object["parameters"].toObject()),
            .scale = object["scale"].toDouble(1),
            .last = {.iteration = optional<Index>(object["iterations"]).value_or(0),
                     .innerIterations = optional<Index>(object["inner_iterations"]).value_or(0),
                     .seconds = object["seconds"].toDouble(),
                     .objective = object["objective"].toDouble(),
                     .lowerBound = object["lower_bound"].toDouble(),
                     .gap = object["gap"].toDouble(),
                     .marginalError = optional<double>(object["marginal_error"]),
                     .kkt = optional<double>(object["kkt"])}};
}

QJsonObject of(const Result& result)
{
    QJsonObject object = of(static_cast<const Summary&>(result));
    object["rows"] = qint64{result.plan.rows()};
    object["cols"] = qint64{result.plan.cols()};
    object["nonzeros"] = qint64{result.plan.nonzeros()};
    return object;
}

QJsonArray of(const std::vector<ParameterInfo>& parameters)
{
    QJsonArray list;
    for (const ParameterInfo& parameter : parameters) {
        list.append(
            QJsonObject{{"name", io::text(parameter.name)},
                        {"symbol", io::text(parameter.symbol)},
                        {"default", parameter.defaultValue ? valueOf(*parameter.defaultValue) : QJsonValue()},
                        {"allowed", io::text(parameter.allowed())},
                        {"choices", textsOf(parameter.choices, std::identity())},
                        {"in_cost_units", parameter.type == ParameterInfo::Type::Weight},
                        {"help", io::text(parameter.help)}});
    }
    return list;
}

QJsonObject of(const MethodInfo& method)
{
    return {{"id", io::text(method.id)},
            {"aliases", textsOf(method.aliases, std::identity())},
            {"title", io::text(method.title)},
            {"family", io::text(method.family)},
            {"description", io::text(method.description)},
            {"source", io::text(method.source)},
            {"problems", textsOf(method.kinds, [](Kind kind) { return name(kind); })},
            {"biased", method.biased},
            {"parameters", of(method.parameters)}};
}

QJsonObject of(const Input& input)
{
    QStringList notes = input.notes;
    for (const io::Guess& guess : input.guesses)
        notes << guess.what;
    return {{"file", input.path},
            {"notes", QJsonArray::fromStringList(notes)},
            {"read_as", io::text(name(input.measure.layout))},
            {"description", input.description},
            {"total", input.measure.total()}};
}

QJsonObject of(const ConvergenceView& view)
{
    return {{"quantity", io::text(name(view.quantity))},
            {"against", io::text(name(view.against))},
            {"log_x", view.logX},
            {"log_y", view.logY},
            {"guides", view.guides}};
}

ConvergenceView view(const QJsonObject& object)
{
    const ConvergenceView usual;
    return {named(object, "quantity", quantityNamed, usual.quantity),
            named(object, "against", againstNamed, usual.against), object["log_x"].toBool(usual.logX),
            object["log_y"].toBool(usual.logY), object["guides"].toBool(usual.guides)};
}

QJsonObject of(const learning::Training& training)
{
    QJsonObject object{{"rate", training.rate}};
    for (const learning::CountInfo& count : learning::trainingCounts())
        object[count.name] = qint64{training.*count.member};
    return object;
}

learning::Training training(const QJsonObject& object)
{
    learning::Training result;
    result.rate = object["rate"].toDouble(result.rate);
    for (const learning::CountInfo& count : learning::trainingCounts())
        result.*count.member = optional<Index>(object[count.name]).value_or(result.*count.member);
    return result;
}

QJsonObject resource(const QString& path)
{
    return QJsonDocument::fromJson(io::readFile(path)).object();
}

} // namespace otlab::json
