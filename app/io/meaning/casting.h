#pragma once

#include "io/meaning/roles.h"
#include "io/tables/column_names.h"

#include <algorithm>

namespace otlab::io {

/// Gives columns their roles one rule at a time. Those that are left at the end are coordinates.
class Casting {
public:
    using Layout = Measure::Layout;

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

    Roles decide();

private:
    using Cols = std::vector<Index>;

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

    void weighBy(Index col, const QString& guessedAs = {});
    void leaveOut(const Cols& cols, const QString& guessedAs = {});
    void takeChosen();

    // weighing.cpp
    void weighByName();
    [[nodiscard]] bool isSpectrumAlong(Index col) const;
    [[nodiscard]] bool isAmongMeasurements(Index weight) const;
    [[nodiscard]] bool mightWeigh(Index col) const;
    [[nodiscard]] bool standsForOthersWeights(Index col) const;
    [[nodiscard]] bool isValueCounts(Index col) const;
    [[nodiscard]] bool runsAlongBins(Index col, Index amounts) const;
    void weighByElimination();

    // placing.cpp
    void leaveOutWhatRestatesTheWeights();
    void leaveOutSerialNumbers();
    void leaveOutWhatIsNoPosition();
    void placeOnTheGlobe();
    void pairEdges();
    void leaveOutWhatTheOthersLack();
    void doubtWhatHidesTheBins();
    [[nodiscard]] bool hasRanges() const;
    void placeByText();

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

} // namespace otlab::io
