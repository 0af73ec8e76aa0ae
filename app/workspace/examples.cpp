#include "workspace/examples.h"

#include "workspace/json.h"
#include "workspace/synthetic.h"

#include <QJsonArray>

namespace otlab {

Setup syntheticSetup(const QJsonObject& definition, const QString& example)
{
    const auto input = [&](const QString& side, int offset) {
        const QString shape = definition[side].toString();
        const unsigned seed = 2 * definition["seed"].toInt(1) + offset;
        return generatedInput(synthetic(shape, definition["size"].toInt(), seed),
                              shape.left(1).toUpper() + shape.mid(1),
                              example.isEmpty() ? "" : example + "/" + side);
    };
    return {input("source", 0), input("target", 1), json::terms(definition)};
}

Setup Example::setup() const
{
    return syntheticSetup(definition, id);
}

Options Example::options() const
{
    return json::options(definition);
}

const std::vector<Example>& examples()
{
    static const std::vector<Example> all = [] {
        std::vector<Example> list;
        for (const QJsonValue entry : json::resource(":/examples.json")["examples"].toArray())
            list.push_back({entry["id"].toString(), entry["title"].toString(), entry.toObject()});
        return list;
    }();
    return all;
}

const Example& example(const QString& id)
{
    QStringList ids;
    for (const Example& candidate : examples()) {
        if (candidate.id == id)
            return candidate;
        ids << candidate.id;
    }
    throw UsageError(
        QString("there is no example '%1'; the examples are %2").arg(id, ids.join(", ")).toStdString());
}

} // namespace otlab
