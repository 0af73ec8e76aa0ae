#include "io/meaning/casting.h"
#include "io/meaning/evidence.h"

namespace otlab::io {

/// A table of frequencies often gives them again, as percentages or as a running total.
void Casting::leaveOutWhatRestatesTheWeights()
{
    const Cols again = openWhere([this](Index col) {
        const bool amount = weightLikeness(name(col)) > 0 || mayNameWeight(name(col));
        return roles_.weight &&
               (namesRunningTotal(name(col)) || (amount && areProportional(table_, col, *roles_.weight)));
    });
    if (again.size() < open_.size() || !distinctLabels(table_).isEmpty())
        leaveOut(again, "as another form of the weights");
}

/// Such as "store" or "node", ahead of what are plainly coordinates.
void Casting::leaveOutSerialNumbers()
{
    const Cols places = openWhere(
        [this](Index col) { return namesSpace(name(col)) || geographicOf(name(col)) != Geographic::No; });
    if (places.size() < 2 || open_[0] != 0 || places[0] == 0 || namesMeasurement(name(0)))
        return;
    if (isSerial(table_, 0) && (!mayNameWeight(name(0)) || plain(0).endsWith(" number")))
        leaveOut({0}, "as it seems to number the rows");
}

void Casting::leaveOutWhatIsNoPosition()
{
    const QString own = roles_.weight ? plain(*roles_.weight) : QString();
    leaveOut(openWhere([&](Index col) {
        return anyOther([&](const Outline& other) {
            return weighed_ && other.weight == plain(col) &&
                   std::ssize(open_) > other.numbers.size() - other.numbers.count(own);
        });
    }));
    const Cols codes = openWhere([this](Index col) { return namesLabel(name(col)) && isWhole(table_, col); });
    if (codes.size() < open_.size())
        leaveOut(codes, "as names rather than positions");
    const Cols amounts = openWhere([this](Index col) { return weightLikeness(name(col)) > 0; });
    const Cols spatial = openWhere([this](Index col) { return namesSpace(name(col)); });
    if (roles_.question.isEmpty() && amounts.size() + spatial.size() == open_.size() && !spatial.empty())
        leaveOut(amounts, "as amounts rather than positions");
    else if (roles_.weight && amounts.size() < open_.size())
        leaveOut(openWhere([this](Index col) {
                     return weightLikeness(name(col)) > 0 && !alsoNamesQuantity(name(col));
                 }),
                 "as amounts rather than positions");
}

/// Degrees share a space with nothing else.
void Casting::placeOnTheGlobe()
{
    const auto all = [this](Geographic kind) {
        return openWhere([&](Index col) { return geographicOf(name(col)) == kind; });
    };
    const Cols latitudes = all(Geographic::Latitude);
    const Cols longitudes = all(Geographic::Longitude);
    if (latitudes.empty() || longitudes.empty())
        return;
    if (latitudes.size() + longitudes.size() > 2)
        roles_.question =
            QString("it has several latitudes or longitudes; choose a pair, as in --coords %1,%2")
                .arg(title(latitudes[0]), title(longitudes[0]));
    for (const Index col : {latitudes[0], longitudes[0]}) {
        roles_.axes.push_back({col});
        std::erase(open_, col);
    }
    const Cols possible = openWhere([this](Index col) { return mightWeigh(col); });
    const Cols likely = openWhere([this](Index col) { return mightWeigh(col) && mayNameWeight(name(col)); });
    const bool othersWeighed = anyOther([](const Outline& other) { return !other.weight.isEmpty(); });
    if (!weighed_ && (likely.size() == 1 || (possible.size() == 1 && othersWeighed)))
        weighBy(likely.size() == 1 ? likely[0] : possible[0], "as it stands beside latitude and longitude");
    else if (!weighed_ && !possible.empty() && roles_.question.isEmpty())
        roles_.question =
            QString("\"%1\" cannot be a coordinate beside latitude and longitude; if it holds the "
                    "weights, say --weight %1, and otherwise --weight none")
                .arg(title(possible[0]));
    leaveOut(Cols(open_), "as latitude and longitude are the position");
}

void Casting::pairEdges()
{
    for (std::size_t k = 0; k + 1 < open_.size() && open_.size() <= 8; ++k) {
        const Index lower = open_[k];
        const auto upper = std::ranges::find_if(open_, [&](Index col) {
            const bool lastTwo = weighed_ && open_.size() == 2 && col != lower && !namesSpace(name(col));
            // With nothing to weigh them, lows and highs are two measurements.
            const bool counted = weighed_ || open_.size() == 3 || adjoin(table_, lower, col);
            return ((counted && edgesOf(name(lower), name(col))) ||
                    (lastTwo && (layout_ == Layout::Histogram || adjoin(table_, lower, col)))) &&
                   areBins(rangesBetween(table_, lower, col));
        });
        if (upper == open_.end())
            continue;
        roles_.axes.push_back({lower, *upper});
        open_.erase(upper);
        std::erase(open_, lower);
        --k;
    }
    // A column of the bins' middles says nothing more.
    leaveOut(openWhere([this](Index col) {
        return std::ranges::any_of(roles_.axes, [&](const Axis& axis) {
            return axis.upperEdge &&
                   holdsMiddles(table_, col, rangesBetween(table_, axis.column, *axis.upperEdge));
        });
    }));
}

void Casting::leaveOutWhatTheOthersLack()
{
    for (const Outline& other : columns_.named() ? company_.others : std::vector<Outline>()) {
        const Cols extra = openWhere([&](Index col) { return !other.numbers.contains(plain(col)); });
        const Cols spatial = openWhere([this](Index col) { return namesSpace(name(col)); });
        const bool placed = other.axesChosen || std::ssize(spatial) == other.numbers.size();
        if (placed && !other.numbers.isEmpty() &&
            std::ssize(open_) - std::ssize(extra) == other.numbers.size())
            leaveOut(extra, "as the other file has no such coordinate");
    }
}

/// A column of numbers comes before ranges and labels, though they may be what was meant.
void Casting::doubtWhatHidesTheBins()
{
    if (open_.empty() || !roles_.axes.empty() || company_.hasCosts)
        return;
    const bool listsBins = !distinctLabels(table_).isEmpty();
    const auto constant = [this](Index col) {
        return isConstant(table_, col) && !namesSpace(name(col)) && geographicOf(name(col)) == Geographic::No;
    };
    if (listsBins && roles_.weight && std::ranges::all_of(open_, constant))
        leaveOut(Cols(open_), "as it is the same in every row");
    else if (listsBins && table_.rows > 1 && hasRanges())
        roles_.guesses.push_back(
            {"the ranges were taken for labels, and " + columns_.titles(open_) + " for the position",
             "--coords and --weight choose the columns"});
    else if (open_.size() == 1 && namesLabel(name(open_[0])) && table_.at(0, open_[0]) >= 1000)
        roles_.guesses.push_back({title(open_[0]) + " was taken for a coordinate, though it may be a code",
                                  "--coords none numbers the rows"});
}

bool Casting::hasRanges() const
{
    for (Index col = 0; col < std::ssize(table_.columns); ++col) {
        if (const auto scale = scaleOf(columns_, col); scale && scale->ranges)
            return true;
    }
    return false;
}

/// Without other coordinates, every column of ranges is one, or else the first column of dates.
void Casting::placeByText()
{
    if (!roles_.axes.empty() || company_.hasCosts)
        return;
    std::optional<Axis> dates;
    for (Index col = 0; col < std::ssize(table_.columns); ++col) {
        auto scale = scaleOf(columns_, col, habits_);
        if (scale && scale->ranges)
            roles_.axes.push_back({col, {}, std::move(scale)});
        else if (scale && !dates)
            dates = {col, {}, std::move(scale)};
    }
    if (roles_.axes.empty() && dates)
        roles_.axes.push_back(*dates);
}

} // namespace otlab::io
