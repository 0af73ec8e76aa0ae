#include "core/inputs/inputs.h"

#include "io/files.h"
#include "io/photo.h"
#include "io/table_reader.h"
#include "io/tables/column_names.h"
#include "io/tables/table_builder.h"
#include "io/tables/text_table.h"

#include <QFileInfo>
#include <cmath>

namespace otlab {

QString Input::title() const
{
    return path.isEmpty() ? io::text(measure.name) : QFileInfo(path).fileName();
}

bool InputSource::isTable() const
{
    const QString file = io::Location(path).file;
    return !text.isEmpty() || (QFileInfo(file).isFile() && QFileInfo(file).size() > 0 &&
                               !io::readablePhotoSuffixes().contains(io::suffixOf(file)));
}

QString InputSource::title() const
{
    return !path.isEmpty() ? QFileInfo(path).fileName() : image.isNull() ? "Pasted cells" : "Pasted image";
}

TablePtr InputSource::table(io::DecimalMark decimal, const std::stop_token& stop,
                            const io::Purpose& purpose) const
{
    return std::make_shared<io::DataTable>(!path.isEmpty()  ? io::readTable(path, decimal, stop, purpose)
                                           : image.isNull() ? io::parseTextTable(title(), text, decimal, stop)
                                                            : io::tableOfImage(title(), image));
}

std::pair<TablePtr, io::Reading> InputSource::measureTable(io::Reading reading, Index mostPixels,
                                                           const std::stop_token& stop) const
{
    if (std::exchange(reading.shrinksUnasked, false))
        reading.shrink = 0;
    const bool mayShrink = mostPixels > 0 && reading.shrink == 0 && reading.resize == 0 && !isTable();
    io::Reading expected = reading;
    expected.shrink = mayShrink ? 2 : reading.shrink;
    const TablePtr read = table(reading.decimal, stop, io::Purpose::measure(expected));
    // One that must shrink at all goes to half the limit, which is several times as quick.
    if (const Index pixels = read->rows * read->cols;
        mayShrink && read->whiteLevel > 0 && pixels > mostPixels)
        reading.shrink = static_cast<Index>(std::ceil(std::sqrt(2 * double(pixels) / double(mostPixels))));
    reading.shrinksUnasked = mayShrink && reading.shrink > 0;
    return {read, reading};
}

bool readsAlike(const Input& x, const Input& y)
{
    const auto parts = [](const Input& input) {
        return std::tie(input.description, input.notes, input.guesses, input.measure.weights,
                        input.measure.positions, input.measure.labels, input.measure.axes);
    };
    return parts(x) == parts(y);
}

InputPtr inputFrom(const TablePtr& table, const QString& path, const io::Reading& reading,
                   const io::Company& company)
{
    io::Interpretation read = io::measureFrom(*table, reading, company);
    const bool hasWords = table->hasHeader || std::ranges::any_of(table->columns, &io::Column::isText);
    const bool keeps = hasWords && read.measure.layout != Measure::Layout::Grid;
    return std::make_shared<Input>(Input{.measure = std::move(read.measure),
                                         .description = read.description,
                                         .path = path,
                                         .reading = reading,
                                         .ordered = read.ordered,
                                         .numbered = read.numbered,
                                         .notes = read.notes,
                                         .guesses = read.guesses,
                                         .table = keeps ? table : nullptr,
                                         .protection = io::Protection({path, reading.weight}),
                                         .unit = read.unit});
}

InputPtr loadInput(const QString& path, const io::Reading& reading, const std::stop_token& stop)
{
    return inputFrom(InputSource{path}.table(reading.decimal, stop, io::Purpose::measure(reading)), path,
                     reading);
}

Costs loadCosts(const QString& path, io::DecimalMark decimal, const std::stop_token& stop,
                const std::vector<InputPtr>& sides)
{
    io::DataTable table =
        io::readTable(path, decimal, stop,
                      sides.empty() ? io::Purpose()
                                    : io::Purpose::costs(sides[0]->measure.size(), sides[1]->measure.size()));
    QSet<QString> places;
    for (const InputPtr& side : sides) {
        for (const std::string& label : side->measure.labels)
            places << io::plainName(label);
    }
    places.remove({});
    table.notes.removeAll(io::decimalCommasNote);
    return {protectedCosts(io::costsFrom(table, places)), table.notes};
}

bool sameCosts(const CostMatrix* x, const CostMatrix* y)
{
    const auto contents = [](const CostMatrix* of) {
        return std::tie(of->cols, of->values, of->rowLabels, of->colLabels);
    };
    return x == y || (x && y && contents(x) == contents(y));
}

std::shared_ptr<const CostMatrix> unreadCosts(const QString& path)
{
    return protectedCosts({.name = path.toStdString()});
}

std::shared_ptr<const CostMatrix> protectedCosts(CostMatrix costs)
{
    const io::Protection protection({io::text(costs.name)});
    const auto both = std::make_shared<std::pair<CostMatrix, io::Protection>>(std::move(costs), protection);
    return {both, &both->first};
}

io::Reading asSamples(const io::DataTable& table, io::Reading reading)
{
    if (!reading.as && reading.bins == 0 && table.whiteLevel == 0)
        reading.as = Measure::Layout::Points;
    return reading;
}

InputPtr generatedInput(Measure measure, const QString& name, const QString& example)
{
    measure.name = name.toStdString();
    const QString description = measure.layout == Measure::Layout::Grid
                                    ? QString("grid of %1 × %2").arg(measure.gridRows).arg(measure.gridCols)
                                : measure.layout == Measure::Layout::Histogram
                                    ? QString("histogram of %1 bins").arg(measure.size())
                                    : QString("%1 points in %2-D").arg(measure.size()).arg(measure.dimension);
    return std::make_shared<Input>(
        Input{.measure = std::move(measure), .description = description, .example = example});
}

bool Setup::operator==(const Setup& other) const
{
    const auto weighing = [](const Problem& x) {
        return std::tuple(x.kind, x.absolute, x.costs ? Metric() : x.metric, x.settings());
    };
    return source == other.source && target == other.target &&
           weighing(formulation) == weighing(other.formulation) &&
           sameCosts(formulation.costs.get(), other.formulation.costs.get());
}

bool Setup::hasDataOf(const Setup& other) const
{
    const auto& [costs, others] = std::tie(formulation.costs, other.formulation.costs);
    return source == other.source && target == other.target &&
           (!costs || !others || costs == others || costs->name != others->name);
}

std::vector<ParameterInfo> formulationParameters()
{
    std::vector<ParameterInfo> all;
    const auto addThoseOf = [&](const auto& infos) {
        for (const auto& info : infos) {
            std::ranges::copy_if(
                info.parameters, std::back_inserter(all), [&](const ParameterInfo& parameter) {
                    return std::ranges::count(all, parameter.name, &ParameterInfo::name) == 0;
                });
        }
    };
    addThoseOf(problemKinds());
    addThoseOf(groundCosts());
    return all;
}

namespace {

PreparedProblem preparedFor(const Setup& setup, const Pairing& pairing, const ReadyProblem* like)
{
    Problem problem = problemOf(setup, pairing);
    if (like && like->setup.formulation.costs == setup.formulation.costs && like->pairing == pairing &&
        problem.costs && problem.costs->values.size() == like->problem().costs->values.size())
        problem.costs = like->problem().costs; // a rearranged one would be a copy
    validate(problem);
    return PreparedProblem(std::move(problem), like ? &like->prepared : nullptr);
}

} // namespace

ReadyProblem::ReadyProblem(const Setup& given, const ReadyProblem* like)
    : ReadyProblem(given, pairingOf(given), like)
{
}

ReadyProblem::ReadyProblem(Setup given, Pairing paired, const ReadyProblem* like)
    : setup(std::move(given)), pairing(std::move(paired)), prepared(preparedFor(setup, pairing, like)),
      chart(std::make_shared<Chart>(prepared.problem(),
                                    isGeographic(*setup.source) && isGeographic(*setup.target)))
{
}

QString ReadyProblem::title() const
{
    return QString("%1 → %2, %3")
        .arg(setup.source->title(), setup.target->title(), io::text(name(setup.formulation.kind)));
}

} // namespace otlab
