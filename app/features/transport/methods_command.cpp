#include "cli/arguments.h"
#include "cli/console.h"
#include "core/storage/json.h"
#include "features/transport/feature.h"
#include "io/files.h"
#include "otlab/barycenter.h"

#include <QJsonArray>

namespace otlab::cli {

namespace {

constexpr qsizetype column = 14;

void printMethod(const MethodInfo& info)
{
    QStringList kinds;
    for (const Kind kind : info.kinds)
        kinds << io::text(name(kind));
    QString about = io::text(info.title + ". " + info.description) + " [" +
                    (kinds.isEmpty() ? "otlab barycenter" : kinds.join(", ")) + "]";
    for (const std::string& alias : info.aliases)
        about += " Also called " + io::text(alias) + ".";
    print(("  " + io::text(info.id)).leftJustified(column) + wrapped(about, column));
    for (const ParameterInfo& parameter : info.parameters) {
        const QString setting =
            io::text(parameter.name + "=" + toText(parameter.defaultValue.value_or("automatic")));
        print(QString(column, ' ') + setting.leftJustified(20) +
              wrapped(io::text(parameter.help + " It is " + parameter.allowed() + "."), column + 20));
    }
}

template <class Info>
QJsonArray formulationOf(const std::vector<Info>& infos)
{
    QJsonArray list;
    for (const Info& info : infos)
        list.append(QJsonObject{{"id", io::text(info.id)},
                                {"description", io::text(info.description)},
                                {"parameters", json::of(info.parameters)}});
    return list;
}

QJsonArray listOf(const std::vector<MethodInfo>& infos)
{
    QJsonArray list;
    for (const MethodInfo& info : infos)
        list.append(json::of(info));
    return list;
}

} // namespace

int methodsCommand(const QStringList& words)
{
    Arguments arguments(
        "methods [--json]",
        "Lists the methods, the problems that each solves, and its parameters with their defaults.");
    arguments.section("Output");
    arguments.add("json", "as JSON");
    arguments.parse(words);
    static_cast<void>(arguments.files(0, 0));

    if (arguments.has("json")) {
        print(QJsonObject{{"methods", listOf(methods())},
                          {"barycenter_methods", listOf(barycenterMethods())},
                          {"metrics", formulationOf(groundCosts())},
                          {"kinds", formulationOf(problemKinds())}});
        return Success;
    }
    std::vector<MethodInfo> all = methods();
    std::ranges::copy(barycenterMethods(), std::back_inserter(all));
    std::string family;
    for (const MethodInfo& info : all) {
        if (info.family != family)
            print((family.empty() ? "" : "\n") + io::text(info.family));
        family = info.family;
        printMethod(info);
    }
    return Success;
}

} // namespace otlab::cli
