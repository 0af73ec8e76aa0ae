#include "core/inputs/pairing.h"

#include "core/inputs/inputs.h"
#include "core/inputs/name_lookup.h"
#include "io/files.h"

namespace otlab {

namespace {

using Places = std::vector<Index>;

/// One input's points, and where they are along one side of the cost matrix.
struct Side {
    Side(const Input& points, const NameLookup::Names& offered)
        : input(&points), hasNames(!points.measure.labels.empty() || !offered.empty()),
          lookup(points.measure.labels, offered)
    {
    }

    /// `line` is what the matrix has for each point.
    [[nodiscard]] Places places(const CostMatrix& costs, const char* line) const
    {
        const auto fault = lookup.firstFault();
        if (fault && !lookup.complete() && lookup.contradictsOrder())
            io::fail(
                io::text(costs.name),
                QString(
                    "%3 %1 is called \"%4\", and its %1s are not in the order of %2; give each point one %1 of its name")
                    .arg(line, input->title(), fault->repeated ? "more than one" : "no",
                         io::text(input->measure.labels[fault->name]).left(60)));
        return lookup.reorders() ? lookup.places() : Places();
    }

    const Input* input;
    bool hasNames;
    NameLookup lookup;
};

Pairing pairedCosts(const Input& source, const Input& target, const CostMatrix& costs)
{
    Side from(source, costs.rowLabels);
    Side to(target, costs.colLabels);
    Pairing pairing;
    if (const Side across(source, costs.colLabels), down(target, costs.rowLabels);
        across.lookup.complete() && down.lookup.complete()) {
        pairing.transposed = !from.lookup.complete() && !to.lookup.complete();
        if (pairing.transposed)
            std::tie(from, to) = std::pair(across, down);
    } else if (costs.rows == costs.cols) {
        // A table among one set of places often names them on one edge only.
        from = costs.rowLabels.empty() && to.lookup.complete() && across.lookup.complete() ? across : from;
        to = costs.colLabels.empty() && from.lookup.complete() && down.lookup.complete() ? down : to;
    }
    pairing.sources = from.places(costs, pairing.transposed ? "column" : "row");
    pairing.targets = to.places(costs, pairing.transposed ? "row" : "column");

    QStringList unmatched;
    for (const Side& side : {from, to}) {
        if (!side.lookup.complete() && (side.hasNames || pairing.rearrangesCosts()))
            unmatched << side.input->title();
    }
    QStringList notes;
    if (pairing.rearrangesCosts())
        notes << QString("The costs were %1matched to the points by their labels.")
                     .arg(pairing.transposed ? "transposed, and " : "");
    if (!unmatched.isEmpty())
        notes << QString("No labels tie the costs to all points of %1, so those were taken in order.")
                     .arg(unmatched.join(" and "));
    pairing.note = notes.join(' ');
    return pairing;
}

/// Only the user can say that x is a longitude.
void requireBothGeographic(const Input& globe, const Input& other)
{
    if (!isGeographic(globe) || isGeographic(other) || other.measure.axes.empty() ||
        !other.reading.coordinates.isEmpty())
        return;
    const auto listOf = [](const Input& input) {
        return io::text(input.measure.axes[0]) + ", " + io::text(input.measure.axes[1]);
    };
    io::fail(other.title(),
             QString("its coordinates are %1, and those of %2 are %3. If they are degrees too, rename "
                     "them, or list them in that order with --source-coords and --target-coords")
                 .arg(listOf(other), globe.title(), listOf(globe)));
}

Pairing pairedAxes(const Input& source, const Input& target, bool onSphere)
{
    const NameLookup::Names& from = source.measure.axes;
    const NameLookup::Names& to = target.measure.axes;
    if (source.measure.dimension < 2 || source.measure.dimension != target.measure.dimension ||
        source.ordered || target.ordered)
        return {};
    requireBothGeographic(source, target);
    requireBothGeographic(target, source);
    if (from.empty() || to.empty()) {
        const NameLookup::Names named = onSphere       ? NameLookup::Names{"latitude", "longitude"}
                                        : from.empty() ? to
                                                       : from;
        return {.note = isGeographic(source) || isGeographic(target)
                            ? QString("The coordinates of %1 have no names, and were taken for %2 and %3.")
                                  .arg((from.empty() ? source : target).title(), io::text(named[0]),
                                       io::text(named[1]))
                            : QString()};
    }
    const NameLookup lookup(axisKeys(from), axisKeys(to));
    if (lookup.reorders())
        return {.axes = lookup.places(),
                .note = "The target has its coordinates in another order. They were matched by name."};
    if (lookup.complete())
        return {};

    // Names that both have go together, and the rest in order.
    Places axes = lookup.places();
    Places spare;
    for (Index k = std::ssize(to); k-- > 0;) {
        if (std::ranges::count(axes, k) == 0)
            spare.push_back(k);
    }
    QStringList pairs;
    for (std::size_t k = 0; k < from.size(); ++k) {
        if (axes[k] >= 0)
            continue;
        axes[k] = spare.back();
        spare.pop_back();
        pairs << io::text(from[k]).left(30) + " with " + io::text(to[axes[k]]).left(30);
    }
    return {.axes = std::ranges::is_sorted(axes) ? Places() : axes,
            .note = "The coordinates have different names, and were paired in order, such as " +
                    pairs.mid(0, 3).join(", ") + "."};
}

void requireWithin(const Places& places, Index count, Index bound)
{
    const auto isWithin = [&](Index place) { return place >= 0 && place < bound; };
    if (!places.empty() && (std::ssize(places) != count || !std::ranges::all_of(places, isWithin)))
        throw InputError("a pairing does not fit its problem");
}

CostMatrix rearranged(const Problem& problem, const Pairing& pairing)
{
    const CostMatrix& given = *problem.costs;
    const auto& [transposed, sources, targets, axes, note] = pairing;
    const auto [rows, cols] =
        transposed ? std::pair(given.cols, given.rows) : std::pair(given.rows, given.cols);
    requireWithin(sources, std::min(rows, problem.source.size()), rows);
    requireWithin(targets, std::min(cols, problem.target.size()), cols);
    CostMatrix costs{.rows = sources.empty() ? rows : std::ssize(sources),
                     .cols = targets.empty() ? cols : std::ssize(targets),
                     .name = given.name};
    costs.values.reserve(costs.rows * costs.cols);
    for (Index i = 0; i < costs.rows; ++i) {
        for (Index j = 0; j < costs.cols; ++j) {
            const Index from = sources.empty() ? i : sources[i];
            const Index to = targets.empty() ? j : targets[j];
            costs.values.push_back(
                given.values[transposed ? to * given.cols + from : from * given.cols + to]);
        }
    }
    return costs;
}

} // namespace

bool isGeographic(const Input& input)
{
    const NameLookup::Names keys = axisKeys(input.measure.axes);
    return std::ranges::count(keys, "latitude") == 1 && std::ranges::count(keys, "longitude") == 1;
}

Pairing pairingOf(const Setup& setup)
{
    if (const auto& costs = setup.formulation.costs; costs && costs->values.empty())
        io::fail(io::text(costs->name), "it could not be read; mend it and reload, or choose another cost");
    return setup.formulation.costs
               ? pairedCosts(*setup.source, *setup.target, *setup.formulation.costs)
               : pairedAxes(*setup.source, *setup.target, setup.formulation.metric == Metric::GreatCircle);
}

Problem problemOf(const Setup& setup, const Pairing& pairing)
{
    Problem problem = setup.formulation;
    problem.source = setup.source->measure;
    problem.target = setup.target->measure;
    if (problem.costs && pairing.rearrangesCosts())
        problem.costs = std::make_shared<CostMatrix>(rearranged(problem, pairing));

    requireWithin(pairing.axes, std::ssize(problem.target.axes), problem.target.dimension);
    if (!pairing.axes.empty())
        problem.target = reordered(problem.target, pairing.axes);
    return problem;
}

Measure reordered(const Measure& given, const std::vector<Index>& axes)
{
    Measure measure = given;
    for (Index k = 0; k < std::ssize(axes); ++k) {
        measure.axes[k] = given.axes[axes[k]];
        for (Index j = 0; j < given.size(); ++j)
            measure.positions[j * given.dimension + k] = given.position(j)[axes[k]];
    }
    return measure;
}

} // namespace otlab
