#include "core/inputs/together.h"

#include "core/inputs/name_lookup.h"
#include "io/files.h"
#include "io/table_reader.h"
#include "io/tables/column_names.h"

#include <map>
#include <numeric>

namespace otlab {

namespace {

using Names = NameLookup::Names;

io::Outline outlineOf(const Input& input)
{
    if (input.table)
        return io::outlineOf(*input.table, input.reading);
    io::Outline outline;
    for (const std::string& axis : input.measure.axes)
        outline.numbers << io::plainName(axis);
    return outline;
}

/// Of many tables, the first few say as much as all would.
io::Company allBut(std::size_t k, const std::vector<io::Outline>& outlines, const Loading& loading)
{
    constexpr std::size_t mostOthers = 16;
    io::Company company{.hasCosts = loading.hasCosts, .sharesBins = loading.sharesBins};
    for (std::size_t other = 0; other < outlines.size() && company.others.size() < mostOthers; ++other) {
        if (other != k)
            company.others.push_back(outlines[other]);
    }
    return company;
}

bool hasNamedBins(const InputPtr& input)
{
    return input && input->numbered && !input->measure.labels.empty();
}

/// `known` with the labels that it lacks, each after the one that it follows in `labels`.
Names mergedLabels(const Names& known, const Names& labels)
{
    const std::vector<Index> places = NameLookup(labels, known).places();
    std::vector<Names> before(known.size() + 1);
    const auto firstKnown = std::ranges::find_if(places, [](Index place) { return place >= 0; });
    Index gap = firstKnown == places.end() ? std::ssize(known) : *firstKnown;
    for (std::size_t k = 0; k < labels.size(); ++k) {
        if (places[k] >= 0)
            gap = places[k] + 1;
        else
            before[gap].push_back(labels[k]);
    }
    Names merged;
    for (std::size_t k = 0; k <= known.size(); ++k) {
        merged.insert(merged.end(), before[k].begin(), before[k].end());
        if (k < known.size())
            merged.push_back(known[k]);
    }
    return merged;
}

/// Bins without positions lie one unit apart, and those of one label lie in one place.
void alignBins(std::vector<InputPtr>& inputs)
{
    std::vector<InputPtr*> named;
    for (InputPtr& input : inputs) {
        if (hasNamedBins(input))
            named.push_back(&input);
    }
    if (named.size() < 2)
        return;
    const InputPtr leader =
        **std::ranges::max_element(named, {}, [](const InputPtr* input) { return (*input)->measure.size(); });
    Names all = leader->measure.labels;
    std::vector<InputPtr*> moving;
    for (InputPtr* input : named) {
        const Names& labels = (*input)->measure.labels;
        const NameLookup lookup(labels, all);
        const auto fault = lookup.firstFault();
        const bool sharesAny = std::ranges::any_of(lookup.places(), [](Index place) { return place >= 0; });
        // As many bins, of which some are spelled differently, are still the same bins.
        const bool inPlace = !lookup.contradictsOrder() && labels.size() == all.size();
        if (fault && fault->repeated && !lookup.complete() && !inPlace && sharesAny)
            io::fail((*input)->title(),
                     QString("its bins are not in the order of %1, and more than one is called \"%2\"")
                         .arg(leader->title(), io::text(labels[fault->name]).left(60)));
        if (!lookup.complete() && sharesAny && !inPlace)
            all = mergedLabels(all, labels);
        if (lookup.complete() || (sharesAny && !inPlace)) {
            moving.push_back(input);
        } else if (const QString note =
                       QString("not all bins have the labels of those in %1, so they were taken in order")
                           .arg(leader->title());
                   !(*input)->notes.contains(note)) {
            auto noted = std::make_shared<Input>(**input);
            noted->notes << note;
            *input = noted;
        }
    }
    for (InputPtr* input : moving) {
        const NameLookup lookup((*input)->measure.labels, all);
        auto moved = std::make_shared<Input>(**input);
        std::iota(moved->measure.positions.begin(), moved->measure.positions.end(), 0);
        if (lookup.reorders())
            std::ranges::copy(lookup.places(), moved->measure.positions.begin());
        if (moved->measure.positions == (*input)->measure.positions)
            continue;
        if (*input != leader)
            moved->notes << QString(
                                "its bins were matched by their labels, one unit apart in the order of %1")
                                .arg(leader->title());
        *input = moved;
    }
}

} // namespace

io::Company companyOf(const std::vector<InputPtr>& inputs, bool hasCosts)
{
    io::Company company{.hasCosts = hasCosts};
    for (const InputPtr& input : inputs)
        company.others.push_back(input ? outlineOf(*input) : io::Outline());
    return company;
}

std::vector<InputPtr> loadTogether(const std::vector<InputFile>& files, const Loading& loading)
{
    std::vector<TablePtr> tables(files.size());
    std::vector<io::Outline> outlines(files.size());
    std::vector<InputPtr> inputs(files.size());
    const auto forEach = [&](const auto& step) {
        for (std::size_t k = 0; k < files.size(); ++k) {
            io::obey(loading.stop);
            try {
                step(k, files[k].path, files[k].reading);
            } catch (const InputError& error) {
                if (!loading.onFault)
                    throw;
                loading.onFault(k, error);
            }
        }
    };
    forEach([&](std::size_t k, const QString& path, const io::Reading& given) {
        const auto [table, reading] = InputSource{path}.measureTable(given, loading.mostPixels, loading.stop);
        outlines[k] = io::outlineOf(*table, reading);
        if (table->whiteLevel > 0) // an image needs no company, and is large until it is resized
            inputs[k] = inputFrom(table, path, reading);
        else
            tables[k] = table;
    });
    forEach([&](std::size_t k, const QString& path, const io::Reading& reading) {
        if (tables[k])
            inputs[k] = inputFrom(std::exchange(tables[k], {}), path, reading, allBut(k, outlines, loading));
    });
    if (!loading.hasCosts)
        alignBins(inputs);
    return inputs;
}

std::vector<InputPtr> readTogether(std::vector<InputPtr> inputs, bool hasCosts)
{
    const std::vector<io::Outline> outlines = companyOf(inputs).others;
    std::vector<InputPtr> fresh = inputs;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (const InputPtr& input = inputs[k]; input && input->table)
            fresh[k] = inputFrom(input->table, input->path, input->reading,
                                 allBut(k, outlines, {.hasCosts = hasCosts}));
    }
    if (!hasCosts)
        alignBins(fresh);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (fresh[k] != inputs[k] && !readsAlike(*fresh[k], *inputs[k]))
            inputs[k] = fresh[k];
    }
    return inputs;
}

Measure onAxesOf(const Input& input, const Input& like)
{
    const Names& axes = like.measure.axes;
    const NameLookup lookup(axisKeys(axes), axisKeys(input.measure.axes));
    return !input.ordered && axes.size() == input.measure.axes.size() && lookup.reorders()
               ? reordered(input.measure, lookup.places())
               : input.measure;
}

std::vector<Measure> onSharedPositions(const std::vector<InputPtr>& inputs)
{
    std::vector<Measure> measures;
    measures.reserve(inputs.size());
    for (const InputPtr& input : inputs)
        measures.push_back(onAxesOf(*input, *inputs[0]));
    const auto differs = [&](const Measure& measure) { return measure.positions != measures[0].positions; };
    const auto fits = [&](const Measure& measure) {
        return measure.layout != Measure::Layout::Grid && measure.dimension == measures[0].dimension;
    };
    if (std::ranges::none_of(measures, differs) || !std::ranges::all_of(measures, fits))
        return measures;

    struct Place {
        std::vector<double> masses;
        std::string label;
    };
    std::map<std::vector<double>, Place> places;
    for (std::size_t k = 0; k < measures.size(); ++k) {
        const Measure& measure = measures[k];
        for (Index i = 0; i < measure.size(); ++i) {
            Place& place = places[{measure.position(i), measure.position(i) + measure.dimension}];
            place.masses.resize(measures.size());
            place.masses[k] += measure.weights[i];
            place.label = place.label.empty() && !measure.labels.empty() ? measure.labels[i] : place.label;
        }
    }
    const bool labeledBins = std::ranges::all_of(measures, [](const Measure& measure) {
        return measure.layout == Measure::Layout::Histogram && !measure.labels.empty();
    });
    const bool byLabel =
        labeledBins && std::ranges::all_of(measures, [&](const Measure& measure) {
            const NameLookup lookup(measure.labels, measures[0].labels);
            return std::ranges::any_of(lookup.places(), [](Index place) { return place >= 0; });
        });
    if (!byLabel && std::ranges::count(measures, std::ssize(places), &Measure::size) != std::ssize(measures))
        return measures;
    for (std::size_t k = 0; k < measures.size(); ++k) {
        Measure& measure = measures[k];
        const bool labeled = !measure.labels.empty();
        measure.weights = measure.positions = {};
        measure.labels.clear();
        for (const auto& [position, place] : places) {
            measure.positions.insert(measure.positions.end(), position.begin(), position.end());
            measure.weights.push_back(place.masses[k]);
            if (labeled)
                measure.labels.push_back(place.label);
        }
    }
    return measures;
}

} // namespace otlab
