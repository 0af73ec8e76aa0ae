#pragma once

#include "core/inputs/inputs.h"
#include "learning/training.h"
#include "otlab/solve.h"
#include "picture/convergence_view.h"

#include <QJsonObject>

/// The JSON forms that summaries, definitions and workspaces share. A reader takes the default for
/// what is absent, and throws InputError or UsageError for what it does not know.
namespace otlab::json {

QJsonObject of(const Parameters& parameters);
Parameters parameters(const QJsonObject& object);

QJsonObject of(const Options& options);
Options options(const QJsonObject& object);

/// A problem without its measures and its cost matrix.
QJsonObject formulationOf(const Problem& problem);
Problem formulation(const QJsonObject& object);

/// Without the history.
QJsonObject of(const Summary& summary);
Summary summary(const QJsonObject& object);
/// The same, with the plan's size.
QJsonObject of(const Result& result);

QJsonArray of(const std::vector<ParameterInfo>& parameters);
QJsonObject of(const MethodInfo& method);

/// Which file it is, and how that was read.
QJsonObject of(const Input& input);

QJsonObject of(const ConvergenceView& view);
ConvergenceView view(const QJsonObject& object);

QJsonObject of(const learning::Training& training);
learning::Training training(const QJsonObject& object);

/// A number that is cut off at the ends of the type, or nothing for any other value.
template <class Number>
std::optional<Number> optional(const QJsonValue& value)
{
    if (!value.isDouble())
        return std::nullopt;
    return static_cast<Number>(std::is_integral_v<Number> ? std::clamp(value.toDouble(), -9e18, 9e18)
                                                          : value.toDouble());
}

template <class Number>
QJsonValue orNull(const std::optional<Number>& value)
{
    return value ? QJsonValue(double(*value)) : QJsonValue();
}

inline void extend(QJsonObject& object, const QJsonObject& more)
{
    for (auto entry = more.begin(); entry != more.end(); ++entry)
        object[entry.key()] = entry.value();
}

/// One of the definitions that are built in, such as ":/examples.json".
QJsonObject resource(const QString& path);

/// Looks the text of `object[key]` up with a function such as metricNamed.
template <class Enum>
Enum named(const QJsonObject& object, const char* key, std::optional<Enum> (*lookUp)(std::string_view),
           Enum fallback)
{
    if (!object.contains(key))
        return fallback;
    const std::string text = object[key].toString().toStdString();
    if (const auto value = lookUp(text))
        return *value;
    throw InputError(std::string("the ") + key + " '" + text + "' is not known");
}

} // namespace otlab::json
