#include "io/meaning/roles.h"

#include "io/files.h"
#include "io/meaning/evidence.h"
#include "io/tables/column_names.h"

#include <algorithm>

namespace otlab::io {

namespace {

using Layout = Measure::Layout;
using Cols = std::vector<Index>;

/// Gives columns their roles one rule at a time. Those that are left at the end are coordinates.
class Casting {
public:
    Casting(const Columns& columns, const Reading& reading, Layout layout, const Company& company)
        : columns_(columns), table_(columns.table()), reading_(reading), layout_(layout), company_(company),
          open_(columns.numeric()), weighed_(!reading.weight.isEmpty())
    {
        for (const Outline& other : company.others) {
            habits_.dayFirst |= other.habits.dayFirst;
            habits_.monthFirst |= other.habits.monthFirst;
            habits_.hasDays |= other.habits.hasDays;
        }
    }

    Roles decide()
    {
        takeChosen();
        if (!weighed_ && columns_.named())
            weighByName();
        if (!weighed_ && layout_ == Layout::Histogram &&
            std::ranges::count(open_, columns_.numeric().back()) > 0)
            weighBy(columns_.numeric().back());
        if (!reading_.coordinates.isEmpty())
            return std::move(roles_);

        if (columns_.named()) {
            leaveOutWhatIsNoPosition();
            placeOnTheGlobe();
        }
        pairEdges();
        if (!weighed_ && columns_.named())
            weighByElimination();
        leaveOutWhatTheOthersLack();
        for (const Index col : open_)
            roles_.axes.push_back({col});
        placeByText();
        if (const auto index = columns_.tellingIndex(); roles_.axes.empty() && index)
            roles_.axes.push_back({*index});
        std::ranges::sort(roles_.axes, {}, &Axis::column);
        return std::move(roles_);
    }

private:
    [[nodiscard]] std::string_view name(Index col) const { return columns_.nameOf(col); }
    [[nodiscard]] QString plain(Index col) const { return plainName(name(col)); }
    [[nodiscard]] QString title(Index col) const { return columns_.title(col); }

    template <class Test>
    [[nodiscard]] Cols openWhere(const Test& test) const
    {
        Cols found;
        std::ranges::copy_if(open_, std::back_inserter(found), test);
        return found;
    }
    template <class Test>
    [[nodiscard]] bool anyOther(const Test& test) const
    {
        return std::ranges::any_of(company_.others, test);
    }

    void weighBy(Index col, const QString& guessedAs = {})
    {
        roles_.weight = col;
        weighed_ = true;
        std::erase(open_, col);
        if (!guessedAs.isEmpty())
            roles_.guesses.push_back({QString("%1 was taken for the weights, %2").arg(title(col), guessedAs),
                                      "--weight names another column, or none"});
    }

    void leaveOut(const Cols& cols, const QString& guessedAs = {})
    {
        for (const Index col : cols) {
            roles_.unused.push_back(col);
            std::erase(open_, col);
        }
        if (!cols.empty() && !guessedAs.isEmpty())
            roles_.guesses.push_back(
                {QString("%1 %2 left out, %3")
                     .arg(columns_.titles(cols), cols.size() == 1 ? "was" : "were", guessedAs),
                 "--coords and --weight choose the columns"});
    }

    void takeChosen()
    {
        for (const QString& wanted : reading_.coordinates) {
            if (reading_.coordinates == QStringList{"none"})
                break;
            const bool edges = wanted.contains("..") && !columns_.lookUp(wanted);
            const Index col = columns_.find(edges ? wanted.section("..", 0, 0) : wanted);
            roles_.axes.push_back(
                {col, edges ? std::optional(columns_.find(wanted.section("..", 1))) : std::nullopt,
                 scaleOf(columns_, col, habits_)});
            std::erase(open_, col);
            std::erase(open_, roles_.axes.back().upperEdge);
        }
        if (weighed_ && reading_.weight != "none" && !weightsAreApart(table_, reading_))
            weighBy(columns_.find(reading_.weight));
    }

    void weighByName()
    {
        Cols named;
        for (Index col = 0; col < table_.cols; ++col) {
            // A broken column of weights is still the weights, and so gets reported.
            const bool eligible = columns_.isText(col)
                                      ? weightLikeness(name(col)) > 1
                                      : std::ranges::count(roles_.axes, col, &Axis::column) == 0;
            if (eligible && weightLikeness(name(col)) > 0 && !anyOther([&](const Outline& other) {
                    return other.axesChosen && other.numbers.contains(plain(col));
                }))
                named.push_back(col);
        }
        const auto likeness = [this](Index col) { return weightLikeness(name(col)); };
        std::ranges::stable_sort(named, std::greater(), likeness);
        const bool tied = named.size() > 1 && likeness(named[0]) == likeness(named[1]);
        const Cols chosenElsewhere = openWhere([this](Index col) {
            return anyOther(
                [&](const Outline& other) { return other.weightChosen && other.weight == plain(col); });
        });
        const auto quantity = [this](Index col) { return alsoNamesQuantity(name(col)); };

        if (!chosenElsewhere.empty() &&
            (named.empty() || tied || likeness(named[0]) < 2 || open_.size() == 2))
            weighBy(chosenElsewhere[0]);
        else if (named.size() == 2 && open_.size() == 2 && roles_.axes.empty() && quantity(named[0]) &&
                 !quantity(named[1]))
            weighBy(named[1], "and " + title(named[0]) + " for the positions");
        else if (tied &&
                 !(open_.size() == 2 && roles_.axes.empty() && !quantity(named[0]) && quantity(named[1])))
            roles_.question =
                QString(R"(both "%1" and "%2" could hold the weights; choose with --weight and --coords)")
                    .arg(title(named[0]), title(named[1]));
        else if (!named.empty())
            weighBy(named[0], isAmongMeasurements(named[0]) ? "though it may be one more measurement" : "");
        weighed_ |= !named.empty();
    }

    /// As "weight" is beside "height", or "density" among a dozen properties of wines.
    [[nodiscard]] bool isAmongMeasurements(Index weight) const
    {
        const Cols others = openWhere([&](Index col) {
            return col != weight && !namesSpace(name(col)) && !namesLine(name(col)) &&
                   geographicOf(name(col)) == Geographic::No;
        });
        const auto measured = [this](Index col) { return namesMeasurement(name(col)); };
        const bool unsure = alsoNamesQuantity(name(weight)) || weightLikeness(name(weight)) == 1;
        return unsure && reading_.coordinates.isEmpty() && others.size() + 1 == open_.size() &&
               (std::ranges::any_of(others, measured) ||
                (others.size() > 3 && weightLikeness(name(weight)) < 3));
    }

    void leaveOutWhatIsNoPosition()
    {
        const QString own = roles_.weight ? plain(*roles_.weight) : QString();
        leaveOut(openWhere([&](Index col) {
            return anyOther([&](const Outline& other) {
                return weighed_ && other.weight == plain(col) &&
                       std::ssize(open_) > other.numbers.size() - other.numbers.count(own);
            });
        }));
        const Cols codes =
            openWhere([this](Index col) { return namesLabel(name(col)) && isWhole(table_, col); });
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
    void placeOnTheGlobe()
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
        const Cols likely =
            openWhere([this](Index col) { return mightWeigh(col) && mayNameWeight(name(col)); });
        const bool othersWeighed = anyOther([](const Outline& other) { return !other.weight.isEmpty(); });
        if (!weighed_ && (likely.size() == 1 || (possible.size() == 1 && othersWeighed)))
            weighBy(likely.size() == 1 ? likely[0] : possible[0],
                    "as it stands beside latitude and longitude");
        else if (!weighed_ && !possible.empty() && roles_.question.isEmpty())
            roles_.question =
                QString("\"%1\" cannot be a coordinate beside latitude and longitude; if it holds the "
                        "weights, say --weight %1, and otherwise --weight none")
                    .arg(title(possible[0]));
        leaveOut(Cols(open_), "as latitude and longitude are the position");
    }

    void pairEdges()
    {
        for (std::size_t k = 0; k + 1 < open_.size() && open_.size() <= 8; ++k) {
            const Index lower = open_[k];
            const auto upper = std::ranges::find_if(open_, [&](Index col) {
                const bool lastTwo = weighed_ && open_.size() == 2 && col != lower && !namesSpace(name(col));
                return (edgesOf(name(lower), name(col)) ||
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

    [[nodiscard]] bool mightWeigh(Index col) const
    {
        return !namesMeasurement(name(col)) && couldWeigh(table_, col);
    }

    /// Whether another table has every other column of this one, and weights in place of `col`.
    [[nodiscard]] bool standsForOthersWeights(Index col) const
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

    /// One column is left over beside others that are plainly positions, or beside the names of bins.
    void weighByElimination()
    {
        const bool alone = open_.size() == 1 && roles_.axes.empty();
        if (alone && (reading_.as == Layout::Points || reading_.bins > 0))
            return;
        for (const Index col : Cols(open_)) {
            if (mightWeigh(col) && standsForOthersWeights(col) &&
                !(alone && distinctLabels(table_).isEmpty())) {
                weighBy(col, mayNameWeight(name(col)) ? "by its name"
                                                      : "as the other file has no such coordinate");
                return;
            }
        }
        const Cols rest = openWhere([this](Index col) {
            const bool line = open_.size() == 2 && col == open_[0] &&
                              (namesLine(name(col)) ? rises(table_, col) : risesEvenly(table_, col));
            return !namesSpace(name(col)) && !line;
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

    void leaveOutWhatTheOthersLack()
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

    [[nodiscard]] bool hasRanges() const
    {
        for (Index col = 0; col < std::ssize(table_.columns); ++col) {
            if (const auto scale = scaleOf(columns_, col); scale && scale->ranges)
                return true;
        }
        return false;
    }

    /// Without other coordinates, every column of ranges is one, or else the first column of dates.
    void placeByText()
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

    const Columns& columns_;
    const DataTable& table_;
    const Reading& reading_;
    Layout layout_;
    const Company& company_;
    DateHabits habits_;
    Cols open_; ///< the columns of numbers that have no role yet
    bool weighed_;
    Roles roles_;
};

} // namespace

Roles rolesOf(const Columns& columns, const Reading& reading, Layout layout, const Company& company)
{
    return Casting(columns, reading, layout, company).decide();
}

} // namespace otlab::io
