#include "io/meaning/roles.h"

#include "io/meaning/casting.h"

namespace otlab::io {

Roles Casting::decide()
{
    takeChosen();
    if (!weighed_ && columns_.named())
        weighByName();
    if (!weighed_ && layout_ == Layout::Histogram && !open_.empty() &&
        std::ranges::count(open_, columns_.numeric().back()) > 0)
        weighBy(columns_.numeric().back());
    if (!reading_.coordinates.isEmpty())
        return std::move(roles_);

    if (columns_.named()) {
        leaveOutWhatRestatesTheWeights();
        leaveOutSerialNumbers();
        leaveOutWhatIsNoPosition();
        placeOnTheGlobe();
    }
    pairEdges();
    if (!weighed_ && columns_.named())
        weighByElimination();
    leaveOutWhatTheOthersLack();
    if (columns_.named())
        doubtWhatHidesTheBins();
    for (const Index col : open_)
        roles_.axes.push_back({col, {}, open_.size() == 1 ? scaleOf(columns_, col) : std::nullopt});
    placeByText();
    if (const auto index = columns_.tellingIndex(); roles_.axes.empty() && index)
        roles_.axes.push_back({*index});
    std::ranges::sort(roles_.axes, {}, &Axis::column);
    return std::move(roles_);
}

void Casting::weighBy(Index col, const QString& guessedAs)
{
    roles_.weight = col;
    weighed_ = true;
    std::erase(open_, col);
    if (!guessedAs.isEmpty())
        roles_.guesses.push_back({QString("%1 was taken for the weights, %2").arg(title(col), guessedAs),
                                  "--weight names another column, or none"});
}

void Casting::leaveOut(const Cols& cols, const QString& guessedAs)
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

void Casting::takeChosen()
{
    for (const QString& wanted : reading_.coordinates) {
        if (reading_.coordinates == QStringList{"none"})
            break;
        const bool edges = wanted.contains("..") && !columns_.lookUp(wanted);
        const Index col = columns_.find(edges ? wanted.section("..", 0, 0) : wanted);
        roles_.axes.push_back({col,
                               edges ? std::optional(columns_.find(wanted.section("..", 1))) : std::nullopt,
                               scaleOf(columns_, col, habits_)});
        std::erase(open_, col);
        std::erase(open_, roles_.axes.back().upperEdge);
    }
    if (weighed_ && reading_.weight != "none" && !weightsAreApart(table_, reading_))
        weighBy(columns_.find(reading_.weight));
}

Roles rolesOf(const Columns& columns, const Reading& reading, Measure::Layout layout, const Company& company)
{
    return Casting(columns, reading, layout, company).decide();
}

} // namespace otlab::io
