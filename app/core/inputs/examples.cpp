#include "core/inputs/examples.h"

#include "core/inputs/synthetic.h"
#include "core/storage/json.h"
#include "io/tables/text_table.h"

#include <QJsonArray>

namespace otlab {

namespace {

InputPtr shapeInput(const QJsonObject& definition, const QString& shape, int offset,
                    const QString& example = {})
{
    const unsigned seed = 2 * definition["seed"].toInt(1) + offset;
    return generatedInput(synthetic(shape, definition["size"].toInt(), seed),
                          shape.left(1).toUpper() + shape.mid(1), example);
}

InputPtr listedInput(const QJsonValue& listed, const QString& example)
{
    const QString name = listed["name"].toString();
    const io::DataTable table = io::parseTextTable(
        name, listed["rows"].toVariant().toStringList().join('\n').toUtf8(), io::DecimalMark::Point, {});
    return generatedInput(io::measureFrom(table, {}).measure, name, example);
}

} // namespace

Setup syntheticSetup(const QJsonObject& definition, const QString& example)
{
    const auto input = [&](const QString& side, int offset) {
        const QString id = example.isEmpty() ? "" : example + "/" + side;
        return definition[side].isObject() ? listedInput(definition[side], id)
                                           : shapeInput(definition, definition[side].toString(), offset, id);
    };
    return {input("source", 0), input("target", 1), json::formulation(definition)};
}

std::vector<InputPtr> Example::inputs() const
{
    std::vector<InputPtr> all;
    for (int draw = 0; draw < definition["draws"].toInt(1); ++draw) {
        for (const QJsonValue shape : definition["shapes"].toArray())
            all.push_back(shapeInput(definition, shape.toString(), static_cast<int>(all.size())));
    }
    return all;
}

Setup Example::setup() const
{
    return syntheticSetup(definition, id);
}

Options Example::options() const
{
    return json::options(definition);
}

std::vector<Example> examples(const QString& page)
{
    std::vector<Example> list;
    for (const QJsonValue entry : json::resource(":/examples.json")[page].toArray())
        list.push_back(
            {entry["id"].toString(), entry["title"].toString(), entry["hint"].toString(), entry.toObject()});
    return list;
}

Example example(const QString& id)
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
