#include "workspace/pairing.h"

#include "io/files.h"

#include <QHash>

namespace otlab {

namespace {

using Names = std::vector<std::string>;

QString keyOf(const std::string& name)
{
    return io::text(name).normalized(QString::NormalizationForm_C).simplified().toCaseFolded();
}

/// Looks up each of some names among others.
struct Lookup {
    static constexpr Index absent = -1;
    static constexpr Index repeated = -2;

    Lookup(const Names& wanted, const Names& offered) : named(!wanted.empty() && !offered.empty())
    {
        if (!named)
            return;
        inOrder = std::ranges::equal(wanted, offered, {}, keyOf, keyOf);
        QHash<QString, Index> placeOf;
        for (Index k = 0; k < std::ssize(offered); ++k) {
            const QString key = keyOf(offered[k]);
            placeOf.insert(key, placeOf.contains(key) ? repeated : k);
        }
        for (const std::string& name : wanted)
            places.push_back(placeOf.value(keyOf(name), absent));
    }

    [[nodiscard]] bool complete() const { return inOrder || (named && std::ranges::min(places) >= 0); }
    [[nodiscard]] bool reorders() const { return complete() && !inOrder; }

    /// Whether some name is there, but not in its own place.
    [[nodiscard]] bool contradictsOrder() const
    {
        for (Index k = 0; k < std::ssize(places); ++k) {
            if (places[k] >= 0 && places[k] != k)
                return true;
        }
        return false;
    }

    bool named;
    bool inOrder = false;
    std::vector<Index> places;
};

void requireSettled(const Lookup& lookup, const Input& input, const CostMatrix& costs, const char* line)
{
    if (lookup.complete() || !lookup.contradictsOrder())
        return;
    const auto fault = std::ranges::find_if(lookup.places, [](Index place) { return place < 0; });
    io::fail(
        io::text(costs.name),
        QString(
            "its %1s are not in the order of %2, and %3 is called \"%4\"; give each point one %1 of its name")
            .arg(line, input.title(), *fault == Lookup::absent ? "none" : "more than one",
                 io::text(input.measure.labels[fault - lookup.places.begin()]).left(60)));
}

} // namespace

Pairing::Pairing(const Setup& setup) : setup_(setup)
{
    if (setup.terms.costs)
        pairCosts();
    else
        pairAxes();
}

void Pairing::pairCosts()
{
    const CostMatrix& costs = *setup_.terms.costs;
    const Names& from = setup_.source->measure.labels;
    const Names& to = setup_.target->measure.labels;
    const std::array straight{Lookup(from, costs.rowLabels), Lookup(to, costs.colLabels)};
    const std::array turned{Lookup(from, costs.colLabels), Lookup(to, costs.rowLabels)};
    transposed_ =
        std::ranges::count_if(turned, &Lookup::complete) > std::ranges::count_if(straight, &Lookup::complete);
    const auto& [sources, targets] = transposed_ ? turned : straight;
    requireSettled(sources, *setup_.source, costs, transposed_ ? "column" : "row");
    requireSettled(targets, *setup_.target, costs, transposed_ ? "row" : "column");
    sources_ = sources.reorders() ? sources.places : Places();
    targets_ = targets.reorders() ? targets.places : Places();

    QStringList notes;
    if (transposed_ || sources.reorders() || targets.reorders())
        notes << "The costs were matched to the points by their labels.";
    const auto noteStrangers = [&](const Lookup& lookup, const Input& input) {
        if (lookup.named && !lookup.complete())
            notes << QString("The costs do not have all the labels of %1, so its points were taken in order.")
                         .arg(input.title());
    };
    noteStrangers(sources, *setup_.source);
    noteStrangers(targets, *setup_.target);
    note_ = notes.join(' ');
}

void Pairing::pairAxes()
{
    const Names& from = setup_.source->measure.axes;
    const Names& to = setup_.target->measure.axes;
    const Lookup lookup(from, to);
    if (from.size() < 2 || from.size() != to.size() || lookup.inOrder)
        return;
    if (lookup.complete() && Lookup(to, from).complete()) {
        axes_ = lookup.places;
        note_ = "The target has its coordinates in another order. They were matched by name.";
        return;
    }
    constexpr std::size_t mostListed = 3;
    QStringList pairs;
    for (std::size_t k = 0; k < from.size() && pairs.size() < qsizetype{mostListed}; ++k) {
        if (keyOf(from[k]) != keyOf(to[k]))
            pairs << io::text(from[k]).left(30) + " with " + io::text(to[k]).left(30);
    }
    note_ =
        "The coordinates have different names, and were paired in order, such as " + pairs.join(", ") + ".";
}

Problem Pairing::problem() const
{
    Problem problem = setup_.terms;
    problem.source = setup_.source->measure;
    problem.target = setup_.target->measure;
    if (!axes_.empty()) {
        const Measure& given = setup_.target->measure;
        problem.target.axes = problem.source.axes;
        for (Index j = 0; j < given.size(); ++j) {
            for (Index k = 0; k < given.dimension; ++k)
                problem.target.positions[j * given.dimension + k] = given.position(j)[axes_[k]];
        }
    }
    if (transposed_ || !sources_.empty() || !targets_.empty()) {
        const CostMatrix& given = *setup_.terms.costs;
        const auto [rows, cols] =
            transposed_ ? std::pair(given.cols, given.rows) : std::pair(given.rows, given.cols);
        CostMatrix costs{.rows = sources_.empty() ? rows : std::ssize(sources_),
                         .cols = targets_.empty() ? cols : std::ssize(targets_),
                         .name = given.name};
        if (costs.rows * costs.cols > io::mostCells)
            io::fail(io::text(given.name), "matched to the points, it would have more cells than the limit");
        costs.values.reserve(costs.rows * costs.cols);
        for (Index i = 0; i < costs.rows; ++i) {
            for (Index j = 0; j < costs.cols; ++j) {
                const Index from = sources_.empty() ? i : sources_[i];
                const Index to = targets_.empty() ? j : targets_[j];
                costs.values.push_back(
                    given.values[transposed_ ? to * given.cols + from : from * given.cols + to]);
            }
        }
        problem.costs = std::make_shared<CostMatrix>(std::move(costs));
    }
    return problem;
}

} // namespace otlab
