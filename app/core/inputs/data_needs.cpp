#include "core/inputs/data_needs.h"

#include "core/inputs/name_lookup.h"
#include "core/inputs/problem_files.h"
#include "io/files.h"
#include "io/table_reader.h"

#include <QRegularExpression>

namespace otlab {
namespace {

/// The words in the names of its sheet or file, and of its columns.
QSet<QString> wordsOf(const Input& input)
{
    const QString sheet = io::Location(input.path).part;
    QStringList names{sheet.isEmpty() ? input.title() : sheet};
    for (Index col = 0; input.table && col < std::min<Index>(std::ssize(input.table->columns), 20); ++col)
        names << io::text(input.table->columns[col].name);
    static const QRegularExpression between("[^a-z]+");
    const QStringList words = names.join(' ').toLower().split(between, Qt::SkipEmptyParts);
    return {words.begin(), words.end()};
}

/// A word that both have, as in store_a.csv and store_b.csv, says nothing of who supplies whom.
bool supplies(const Input& from, const Input& to)
{
    static const QRegularExpression supply(
        R"(\b(suppl|capacit|stock|inventor|availab|warehouse|depot|plants?\b|factor(y|ies)|mills?\b))");
    static const QRegularExpression demand(R"(\b(demand|need|requir|orders?\b|store|shop|customer|market))");
    const QSet<QString> first = wordsOf(from);
    const QSet<QString> second = wordsOf(to);
    return (first - second).values().join(' ').contains(supply) &&
           (second - first).values().join(' ').contains(demand);
}

bool areSuppliesAndDemands(const Setup& setup)
{
    const Input& source = *setup.source;
    const Input& target = *setup.target;
    const auto isSheetBeside = [&](const QString& costs) {
        const io::Location sheet(costs);
        return !sheet.part.isEmpty() && isWorkbook(sheet.file) &&
               sheet.file == io::Location(source.path).file && sheet.file == io::Location(target.path).file;
    };
    return (setup.formulation.costs && isSheetBeside(io::text(setup.formulation.costs->name))) ||
           (!source.measure.labels.empty() && !target.measure.labels.empty() &&
            (supplies(source, target) || supplies(target, source)));
}

} // namespace

DataNeeds needsOf(const Setup& setup)
{
    // With equal totals nothing is scaled, and plain transport also has a distance to show.
    const bool hasCosts = setup.formulation.costs != nullptr;
    const double supply = setup.source->measure.total();
    const bool totalsDiffer = std::abs(supply - setup.target->measure.total()) > 1e-12 * supply;
    return {!hasCosts && isGeographic(*setup.source) && isGeographic(*setup.target),
            (hasCosts || totalsDiffer) && areSuppliesAndDemands(setup)};
}

Problem suited(Problem formulation, DataNeeds now, DataNeeds before)
{
    const auto metricFor = [](DataNeeds needs) {
        return needs.kilometers ? Metric::GreatCircle : Metric::SquaredEuclidean;
    };
    const auto kindFor = [](DataNeeds needs) { return needs.amounts ? Kind::Partial : Kind::Plain; };
    const auto drop = [&](const std::vector<ParameterInfo>& parameters) {
        for (const ParameterInfo& parameter : parameters)
            formulation.parameters.erase(parameter.name);
    };
    if (now.kilometers != before.kilometers && formulation.metric == metricFor(before))
        drop(describe(std::exchange(formulation.metric, metricFor(now))).parameters);
    if (now.amounts != before.amounts && formulation.kind == kindFor(before))
        drop(describe(std::exchange(formulation.kind, kindFor(now))).parameters);
    return formulation;
}

bool lacksPrices(const Setup& setup)
{
    if (setup.formulation.costs || !setup.source->numbered || !setup.target->numbered ||
        !areSuppliesAndDemands(setup))
        return false;
    const NameLookup shared(setup.source->measure.labels, setup.target->measure.labels);
    return std::ranges::none_of(shared.places(), [](Index place) { return place >= 0; });
}

} // namespace otlab
