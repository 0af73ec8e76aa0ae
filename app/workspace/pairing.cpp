#include "workspace/pairing.h"

#include "io/files.h"
#include "workspace/inputs.h"
#include "workspace/name_lookup.h"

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
                    "its %1s are not in the order of %2, and %3 is called \"%4\"; give each point one %1 of its name")
                    .arg(line, input->title(), fault->repeated ? "more than one" : "none",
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

Pairing pairedAxes(const Input& source, const Input& target)
{
    const NameLookup::Names& from = source.measure.axes;
    const NameLookup::Names& to = target.measure.axes;
    if (from.size() < 2 || from.size() != to.size() || source.ordered || target.ordered)
        return {};
    const NameLookup lookup(from, to);
    if (lookup.reorders())
        return {.axes = lookup.places(),
                .note = "The target has its coordinates in another order. They were matched by name."};
    if (lookup.complete())
        return {};
    QStringList pairs;
    for (std::size_t k = 0; k < from.size() && pairs.size() < 3; ++k) {
        if (from[k] != to[k])
            pairs << io::text(from[k]).left(30) + " with " + io::text(to[k]).left(30);
    }
    return {.note = "The coordinates have different names, and were paired in order, such as " +
                    pairs.join(", ") + "."};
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

Pairing pairingOf(const Setup& setup)
{
    return setup.terms.costs ? pairedCosts(*setup.source, *setup.target, *setup.terms.costs)
                             : pairedAxes(*setup.source, *setup.target);
}

Problem problemOf(const Setup& setup, const Pairing& pairing)
{
    Problem problem = setup.terms;
    problem.source = setup.source->measure;
    problem.target = setup.target->measure;
    if (problem.costs && pairing.rearrangesCosts())
        problem.costs = std::make_shared<CostMatrix>(rearranged(problem, pairing));

    const Measure& given = setup.target->measure;
    requireWithin(pairing.axes, std::ssize(given.axes), given.dimension);
    for (Index k = 0; k < std::ssize(pairing.axes); ++k) {
        problem.target.axes[k] = given.axes[pairing.axes[k]];
        for (Index j = 0; j < given.size(); ++j)
            problem.target.positions[j * given.dimension + k] = given.position(j)[pairing.axes[k]];
    }
    return problem;
}

} // namespace otlab
