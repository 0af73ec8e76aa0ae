#include "features/distances/model/state.h"

#include "core/inputs/name_lookup.h"
#include "core/inputs/together.h"
#include "core/runs/answer.h"
#include "core/storage/json.h"
#include "io/files.h"

namespace otlab {

using namespace storage;

namespace {

QStringList namesOf(const Collection& collection)
{
    QStringList names;
    for (const Collection::Member& member : collection.members)
        names << member.name;
    return names;
}

/// One cost matrix serves all pairs, so every measure must list the same points in the same order.
Measure inOrderOf(const Measure& measure, const Measure& like)
{
    if (measure.labels == like.labels || measure.labels.empty() || like.labels.empty())
        return measure;
    const NameLookup lookup(measure.labels, like.labels);
    if (!lookup.complete())
        io::fail(io::text(measure.name),
                 "with a cost matrix, its points must be among those of " + io::text(like.name));
    Measure ordered = like;
    ordered.name = measure.name;
    ordered.weights.assign(like.size(), 0);
    for (Index i = 0; i < measure.size(); ++i)
        ordered.weights[lookup.reorders() ? lookup.places()[i] : i] = measure.weights[i];
    return ordered;
}

std::vector<Measure> measuresOf(const Collection& collection, const Input& like, bool hasCosts)
{
    std::vector<Measure> measures;
    measures.reserve(collection.members.size());
    for (const Collection::Member& member : collection.members)
        measures.push_back(!member.input ? Measure()
                           : hasCosts    ? inOrderOf(member.input->measure, like.measure)
                                         : onAxesOf(*member.input, like));
    return measures;
}

QJsonObject storeCollection(const Collection& collection, ProblemWriter& problems)
{
    QJsonArray members;
    for (const auto& [name, input, fault] : collection.members)
        members.append(QJsonObject{{"name", name}, {"input", problems.input(input)}, {"fault", fault}});
    QJsonArray paths;
    for (const QString& path : collection.paths)
        paths.append(lastingPath(path));
    return {{"members", members},
            {"notes", QJsonArray::fromStringList(collection.notes)},
            {"paths", paths},
            {"table", lastingPath(collection.table.path)},
            {"split", collection.split}};
}

Collection restoreCollection(const QJsonValue& stored, const ProblemReader& problems)
{
    Collection collection{.notes = stored["notes"].toVariant().toStringList(),
                          .paths = stored["paths"].toVariant().toStringList(),
                          .table = {stored["table"].toString()},
                          .split = stored["split"].toString()};
    for (const QJsonValue member : stored["members"].toArray())
        collection.members.push_back(
            {member["name"].toString(), problems.input(member["input"]), member["fault"].toString()});
    return collection;
}

} // namespace

DistancesState::Task DistancesState::task(const std::function<bool(Index)>& takes) const
{
    const InputPtr first = compared.first();
    if (!first || !columns().first() || compared.size() + against.size() < 2)
        throw InputError("it takes two measures or more to find a distance" +
                         (faults().isEmpty() ? "" : "; " + faults().front().toStdString()));
    const bool hasCosts = formulation.costs != nullptr;
    DistancesProblem problem{measuresOf(compared, *first, hasCosts), measuresOf(against, *first, hasCosts),
                             formulation};
    if (const Setup setup{first, first, formulation}; hasCosts)
        problem.formulation.costs = problemOf(setup, pairingOf(setup)).costs;

    const auto distance = distanceOf(problem.formulation, {});
    DistanceMatrix matrix{
        .quantity = !distance
                        ? "objective"
                        : io::text(distance->name + (distance->unit.empty() ? "" : " in " + distance->unit)),
        .symmetric = problem.isSymmetric(),
        .unit = distanceUnit({first, columns().first(), formulation})};
    matrix.resize(namesOf(compared), namesOf(columns()));
    auto wanted = std::make_shared<std::vector<bool>>(matrix.values.size());
    const Index cols = columns().size();
    Index number = 0;
    for (Index row = 0; row < compared.size(); ++row) {
        for (Index col = matrix.symmetric ? row : 0; col < cols; ++col) {
            if (compared.members[row].input && columns().members[col].input) {
                (*wanted)[row * cols + col] = !takes || takes(number);
                ++number;
            }
        }
    }
    matrix.wanted = std::count(wanted->begin(), wanted->end(), true);
    problem.wants = [wanted, cols](Index row, Index col) -> bool { return (*wanted)[row * cols + col]; };
    return {std::move(problem), std::move(matrix), number};
}

QStringList DistancesState::faults() const
{
    QStringList all;
    for (const Collection* collection : {&compared, &against}) {
        for (const Collection::Member& member : collection->members) {
            if (!member.input)
                all << member.fault;
        }
    }
    return all;
}

void DistancesState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    QJsonObject object{{"compared", storeCollection(compared, problems)},
                       {"against", storeCollection(against, problems)},
                       {"formulation", problems.setup({nullptr, nullptr, formulation})},
                       {"options", json::of(options)}};
    if (answer) {
        QJsonObject result = jsonOf(*answer);
        result["values"] = problems.archive().array(answer->values, answer->cols.size());
        object["result"] = result;
    }
    manifest["distances"] = object;
}

std::optional<DistancesState> DistancesState::restore(const QJsonObject& manifest,
                                                      const ProblemReader& problems)
{
    const QJsonValue stored = manifest["distances"];
    if (!stored.isObject())
        return std::nullopt;
    DistancesState state{restoreCollection(stored["compared"], problems),
                         restoreCollection(stored["against"], problems),
                         problems.setup(stored["formulation"].toObject()).formulation,
                         json::options(stored["options"].toObject())};
    static_cast<void>(method(state.options.method).completed(state.options.parameters));
    if (const QJsonObject result = stored["result"].toObject(); !result.isEmpty()) {
        state.answer = matrixFrom(result, problems.archive().array(result["values"], state.columns().size()));
        require(state.answer->rows == namesOf(state.compared) &&
                    state.answer->cols == namesOf(state.columns()),
                "a matrix of distances");
    }
    return state;
}

} // namespace otlab
