#include "io/meaning/casting.h"
#include "io/meaning/evidence.h"

namespace otlab::io {

void Casting::weighByName()
{
    Cols named;
    for (Index col = 0; col < table_.cols; ++col) {
        // A broken column of weights is still the weights, and so gets reported.
        const bool eligible = columns_.isText(col) ? weightLikeness(name(col)) > 1
                                                   : std::ranges::count(roles_.axes, col, &Axis::column) == 0;
        if (eligible && weightLikeness(name(col)) > 0 && !anyOther([&](const Outline& other) {
                return other.axesChosen && other.numbers.contains(plain(col));
            }))
            named.push_back(col);
    }
    const auto likeness = [this](Index col) { return weightLikeness(name(col)); };
    std::ranges::sort(named, {}, [&](Index col) { return std::pair(-likeness(col), col); });
    const bool tied = named.size() > 1 && likeness(named[0]) == likeness(named[1]) &&
                      !(open_.size() > 2 && areProportional(table_, named[0], named[1]));
    const Cols chosenElsewhere = openWhere([this](Index col) {
        return anyOther(
            [&](const Outline& other) { return other.weightChosen && other.weight == plain(col); });
    });
    const auto quantity = [this](Index col) { return alsoNamesQuantity(name(col)); };

    if (!chosenElsewhere.empty() && (named.empty() || tied || likeness(named[0]) < 2 || open_.size() == 2))
        weighBy(chosenElsewhere[0]);
    else if (named.size() == 2 && open_.size() == 2 && roles_.axes.empty() && quantity(named[0]) &&
             !quantity(named[1]))
        weighBy(named[1], "and " + title(named[0]) + " for the positions");
    else if (named.size() == 1 && isSpectrumAlong(named[0]))
        weighBy(open_[1], "and " + title(named[0]) + " for the positions");
    else if (tied && !(open_.size() == 2 && roles_.axes.empty() && !quantity(named[0]) && quantity(named[1])))
        roles_.question =
            QString(R"(both "%1" and "%2" could hold the weights; choose with --weight and --coords)")
                .arg(title(named[0]), title(named[1]));
    else if (!named.empty())
        weighBy(named[0], isAmongMeasurements(named[0]) ? "though it may be one more measurement" : "");
    weighed_ |= !named.empty();
}

/// As "frequency" is, where it rises beside "power".
bool Casting::isSpectrumAlong(Index col) const
{
    return open_.size() == 2 && roles_.axes.empty() && col == open_[0] && alsoNamesQuantity(name(col)) &&
           rises(table_, col) && mayNameWeight(name(open_[1])) && !plain(open_[1]).startsWith("val");
}

/// As "weight" is beside "height", or "density" among a dozen properties of wines.
bool Casting::isAmongMeasurements(Index weight) const
{
    const Cols others = openWhere([&](Index col) {
        return col != weight && !namesSpace(name(col)) && !namesLine(name(col)) &&
               geographicOf(name(col)) == Geographic::No;
    });
    const auto measured = [this](Index col) { return namesMeasurement(name(col)); };
    const bool unsure = alsoNamesQuantity(name(weight)) || weightLikeness(name(weight)) == 1;
    return unsure && reading_.coordinates.isEmpty() && others.size() + 1 == open_.size() &&
           (std::ranges::any_of(others, measured) || (others.size() > 3 && weightLikeness(name(weight)) < 3));
}

bool Casting::mightWeigh(Index col) const
{
    return !namesMeasurement(name(col)) && couldWeigh(table_, col);
}

/// Whether another table has every other column of this one, and weights in place of `col`.
bool Casting::standsForOthersWeights(Index col) const
{
    return anyOther([&](const Outline& other) {
        const Cols shared = openWhere([&](Index each) { return other.numbers.contains(plain(each)); });
        if (other.numbers.contains(plain(col)) || shared.size() + 1 != open_.size())
            return false;
        if (!other.weight.isEmpty())
            return other.numbers.size() == std::ssize(shared);
        return !shared.empty() && other.numbers.size() == std::ssize(open_) &&
               std::ranges::all_of(shared, [this](Index each) { return namesSpace(name(each)); }) &&
               !namesMeasurement(other.numbers.back().toStdString());
    });
}

/// Before pandas 2, the counts bore the name of what was counted, and the values had none.
bool Casting::isValueCounts(Index col) const
{
    const bool keyed = columns_.tellingIndex() || (name(0).empty() && !distinctLabels(table_).isEmpty());
    return table_.cols == 2 && keyed && !namesSpace(name(col)) && isTally(table_, col);
}

bool Casting::runsAlongBins(Index col, Index amounts) const
{
    if (namesLine(name(col)) || mayNameWeight(name(amounts)))
        return rises(table_, col) || falls(table_, col);
    return risesEvenly(table_, col);
}

/// One column is left over beside others that are plainly positions, or beside the names of bins.
void Casting::weighByElimination()
{
    const bool alone = open_.size() == 1 && roles_.axes.empty();
    if (alone && (reading_.as == Layout::Points || reading_.bins > 0))
        return;
    if (alone && isValueCounts(open_[0])) {
        weighBy(open_[0], "as it looks like counts of the first column");
        return;
    }
    for (const Index col : Cols(open_)) {
        if (mightWeigh(col) && standsForOthersWeights(col) && !(alone && distinctLabels(table_).isEmpty())) {
            weighBy(col,
                    mayNameWeight(name(col)) ? "by its name" : "as the other file has no such coordinate");
            return;
        }
    }
    const Cols rest = openWhere([this](Index col) {
        return !namesSpace(name(col)) &&
               !(open_.size() == 2 && col == open_[0] && runsAlongBins(col, open_[1]));
    });
    // After x, y and z, a w is a fourth coordinate.
    if (rest.size() != 1 || !mightWeigh(rest[0]) || (plain(rest[0]) == "w" && open_.size() > 3))
        return;

    const Index col = rest[0];
    const QSet<QString> labels = alone ? distinctLabels(table_) : QSet<QString>();
    const bool sameLabels = anyOther([&](const Outline& other) {
        return labels.size() > 1 && 2 * (other.labels & labels).size() > labels.size();
    });
    const bool named = mayNameWeight(name(col));
    if (!roles_.axes.empty() || (!labels.isEmpty() && hasRanges()))
        weighBy(col, "as it stands beside bins");
    else if (company_.hasCosts && !labels.isEmpty())
        weighBy(col, "as a cost matrix needs no coordinates");
    else if (named && (!alone || sameLabels || (!labels.isEmpty() && !plain(col).startsWith("val"))))
        weighBy(col, "by its name");
    else if (!alone || sameLabels)
        roles_.guesses.push_back({title(col) + " was taken for a coordinate",
                                  "if it holds the weights, say --weight " + title(col)});
}

} // namespace otlab::io
