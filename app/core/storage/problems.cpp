#include "core/storage/problems.h"

#include "core/storage/json.h"
#include "io/files.h"
#include "otlab/internal/grid_cells.h"

namespace otlab::storage {

namespace {

using Layout = Measure::Layout;

QJsonObject objectOf(const io::Reading& reading)
{
    QJsonObject object{
        {"weight", reading.weight.contains('.') ? lastingPath(reading.weight) : reading.weight},
        {"coords", QJsonArray::fromStringList(reading.coordinates)},
        {"bins", qint64{reading.bins}},
        {"resize", qint64{reading.resize}},
        {"invert", reading.invert}};
    if (reading.as)
        object["as"] = io::text(name(*reading.as));
    if (reading.shrink > 0)
        object["shrink"] = qint64{reading.shrink};
    if (reading.shrinksUnasked)
        object["shrinks_unasked"] = true;
    if (reading.header)
        object["header"] = *reading.header;
    if (reading.decimal != io::DecimalMark::Unknown)
        object["decimal"] = reading.decimal == io::DecimalMark::Comma ? "comma" : "point";
    return object;
}

io::Reading readingFrom(const QJsonObject& object)
{
    const QString decimal = object["decimal"].toString();
    return {.as = layoutNamed(object["as"].toString().toStdString()),
            .weight = object["weight"].toString(),
            .coordinates = object["coords"].toVariant().toStringList(),
            .decimal = decimal == "comma"   ? io::DecimalMark::Comma
                       : decimal == "point" ? io::DecimalMark::Point
                                            : io::DecimalMark::Unknown,
            .bins = std::clamp(object["bins"].toInt(), 0, 1'000'000),
            .resize = std::clamp(object["resize"].toInt(), 0, 4096),
            .invert = object["invert"].toBool(),
            .header = object["header"].isBool() ? std::optional(object["header"].toBool()) : std::nullopt,
            .shrink = std::clamp(object["shrink"].toInt(), 0, 4096),
            .shrinksUnasked = object["shrinks_unasked"].toBool()};
}

using Names = std::vector<std::string>;

QJsonArray arrayOf(const Names& names)
{
    QJsonArray array;
    for (const std::string& name : names)
        array.append(io::text(name));
    return array;
}

Names namesFrom(const QJsonValue& array)
{
    Names names;
    for (const QJsonValue name : array.toArray())
        names.push_back(name.toString().toStdString());
    return names;
}

void addIfAny(QJsonObject& object, const char* key, const Names& names)
{
    if (!names.empty())
        object[key] = arrayOf(names);
}

QJsonObject objectOf(const Input& input, ArchiveWriter& archive)
{
    const Measure& measure = input.measure;
    // A shrunk grid goes as points, which a reader that knows no wider cells also gets right.
    const bool isShrunk = measure.layout == Layout::Grid && cellWidthOf(measure) != 1;
    const Layout layout = isShrunk ? Layout::Points : measure.layout;
    const bool grid = layout == Layout::Grid;
    const Index cols = grid ? measure.gridCols : measure.dimension;
    QJsonObject object{{"name", io::text(measure.name)},
                       {"description", input.description},
                       {"path", lastingPath(input.path)},
                       {"reading", objectOf(input.reading)},
                       {"example", input.example},
                       {"layout", io::text(name(layout))},
                       {grid ? "columns" : "dimension", qint64{cols}},
                       {"weights", archive.array(measure.weights, grid ? cols : 1)},
                       {"positions", grid ? QJsonValue() : archive.array(measure.positions, cols)},
                       {"labels", arrayOf(measure.labels)}};
    addIfAny(object, "axes", measure.axes);
    if (isShrunk)
        object["grid_columns"] = qint64{measure.gridCols};
    if (!input.unit.isEmpty())
        object["unit"] = input.unit;
    if (input.ordered)
        object["ordered"] = true;
    if (input.numbered)
        object["numbered"] = true;
    return object;
}

Measure measureFrom(const QJsonObject& object, ArchiveReader& archive)
{
    Measure measure{.layout = json::named(object, "layout", layoutNamed, Layout::Points)};
    if (measure.layout == Layout::Grid) {
        const Index cols = object["columns"].toInt();
        const std::vector<double> weights = archive.array(object["weights"], cols);
        require(!weights.empty(), "a grid");
        measure = Measure::grid(weights, std::ssize(weights) / cols, cols);
    } else {
        measure.dimension = object["dimension"].toInt();
        measure.weights = archive.array(object["weights"]);
        measure.positions = archive.array(object["positions"], measure.dimension);
        require(measure.layout == Layout::Points || measure.dimension == 1, "a histogram");
    }
    if (const Index cols = object["grid_columns"].toInt(); cols > 0) {
        measure.layout = Layout::Grid;
        measure.gridRows = measure.size() / cols;
        measure.gridCols = cols;
    }
    measure.name = object["name"].toString().toStdString();
    measure.labels = namesFrom(object["labels"]);
    measure.axes = namesFrom(object["axes"]);
    validate(measure);
    return measure;
}

InputPtr storedInput(const QJsonObject& object, ArchiveReader& archive)
{
    Input input{measureFrom(object, archive), object["description"].toString(),
                object["path"].toString(),    readingFrom(object["reading"].toObject()),
                object["example"].toString(), object["ordered"].toBool()};
    const Measure& measure = input.measure;
    const bool counted = measure.layout == Layout::Histogram && measure.axes.empty() &&
                         measure.positions == Measure::histogram(measure.weights).positions;
    input.numbered = measure.dimension == 1 && object["numbered"].toBool(counted);
    input.unit = object["unit"].toString();
    input.protection = io::Protection({input.path, input.reading.weight});
    return std::make_shared<Input>(std::move(input));
}

QJsonObject objectOf(const Pairing& pairing)
{
    const auto listOf = [](const std::vector<Index>& places) {
        QJsonArray list;
        for (const Index place : places)
            list.append(qint64{place});
        return list;
    };
    return {{"transposed", pairing.transposed},
            {"sources", listOf(pairing.sources)},
            {"targets", listOf(pairing.targets)},
            {"axes", listOf(pairing.axes)},
            {"note", pairing.note}};
}

Pairing pairingFrom(const QJsonValue& stored)
{
    const auto placesIn = [&](const char* key) {
        std::vector<Index> places;
        for (const QJsonValue place : stored[key].toArray())
            places.push_back(place.toInt(-1));
        return places;
    };
    return {stored["transposed"].toBool(), placesIn("sources"), placesIn("targets"), placesIn("axes"),
            stored["note"].toString()};
}

template <class Pointer>
Pointer listed(const std::vector<Pointer>& list, const QJsonValue& place)
{
    if (place.isNull() || place.isUndefined())
        return nullptr;
    require(place.toInt(-1) >= 0 && place.toInt() < std::ssize(list), "a reference to an input or a problem");
    return list[place.toInt()];
}

} // namespace

template <class Describe>
QJsonValue ProblemWriter::List::placeOf(const void* item, const Describe& describe)
{
    if (!item)
        return {};
    if (!places.contains(item)) {
        places.insert(item, static_cast<int>(entries.size()));
        entries.append(describe());
    }
    return places.value(item);
}

QJsonValue ProblemWriter::input(const InputPtr& input)
{
    return inputs_.placeOf(input.get(), [&] { return objectOf(*input, archive_); });
}

QJsonObject ProblemWriter::setup(const Setup& setup)
{
    const CostMatrix* costs = setup.formulation.costs.get();
    QJsonObject object = json::formulationOf(setup.formulation);
    object["source"] = input(setup.source);
    object["target"] = input(setup.target);
    object["costs"] = costs_.placeOf(costs, [&] {
        QJsonObject matrix{{"name", lastingPath(io::text(costs->name))},
                           {"columns", qint64{costs->cols}},
                           {"values", archive_.array(costs->values, costs->cols)}};
        if (costs->values.empty())
            matrix["unread"] = true;
        addIfAny(matrix, "row_labels", costs->rowLabels);
        addIfAny(matrix, "column_labels", costs->colLabels);
        return matrix;
    });
    return object;
}

QJsonValue ProblemWriter::problem(const ReadyProblemPtr& problem)
{
    return problems_.placeOf(problem.get(), [&] {
        // As it was found, so that no later rule of pairing changes what the plans mean.
        QJsonObject object = setup(problem->setup);
        if (problem->pairing != Pairing())
            object["pairing"] = objectOf(problem->pairing);
        return object;
    });
}

void ProblemWriter::finish(QJsonObject& manifest) const
{
    manifest["inputs"] = inputs_.entries;
    manifest["costs"] = costs_.entries;
    manifest["problems"] = problems_.entries;
}

ProblemReader::ProblemReader(ArchiveReader& archive, const QJsonObject& manifest) : archive_(archive)
{
    for (const QJsonValue entry : manifest["inputs"].toArray())
        inputs_.push_back(storedInput(entry.toObject(), archive));
    for (const QJsonValue entry : manifest["costs"].toArray()) {
        CostMatrix costs{.cols = entry["columns"].toInt(), .name = entry["name"].toString().toStdString()};
        costs.values = archive.array(entry["values"], costs.cols);
        require(!costs.values.empty() || entry["unread"].toBool(), "a cost matrix");
        costs.rows = costs.values.empty() ? 0 : std::ssize(costs.values) / costs.cols;
        costs.rowLabels = namesFrom(entry["row_labels"]);
        costs.colLabels = namesFrom(entry["column_labels"]);
        require((costs.rowLabels.empty() || std::ssize(costs.rowLabels) == costs.rows) &&
                    (costs.colLabels.empty() || std::ssize(costs.colLabels) == costs.cols),
                "a cost matrix's list of labels");
        costs_.push_back(protectedCosts(std::move(costs)));
    }
    for (const QJsonValue entry : manifest["problems"].toArray()) {
        Setup stored = setup(entry.toObject());
        require(stored.source && stored.target, "a problem");
        problems_.push_back(
            std::make_shared<ReadyProblem>(std::move(stored), pairingFrom(entry["pairing"]),
                                           problems_.empty() ? nullptr : problems_.back().get()));
    }
}

InputPtr ProblemReader::input(const QJsonValue& place) const
{
    return listed(inputs_, place);
}

Setup ProblemReader::setup(const QJsonObject& object) const
{
    Setup result{input(object["source"]), input(object["target"]), json::formulation(object)};
    result.formulation.costs = listed(costs_, object["costs"]);
    return result;
}

ReadyProblemPtr ProblemReader::problem(const QJsonValue& place) const
{
    ReadyProblemPtr found = listed(problems_, place);
    require(found != nullptr, "a run's problem");
    return found;
}

} // namespace otlab::storage
