#include "io/reading.h"

#include "io/files.h"
#include "io/meaning/evidence.h"
#include "io/meaning/orientation.h"
#include "io/meaning/points.h"
#include "io/meaning/rebinning.h"
#include "io/meaning/roles.h"
#include "io/table_reader.h"
#include "io/tables/column_names.h"
#include "io/tables/table_builder.h"

#include <QFileInfo>
#include <algorithm>

namespace otlab::io {

namespace {

using Layout = Measure::Layout;

class Interpreter {
public:
    Interpreter(const DataTable& table, const Reading& reading, const Company& company)
        : arranged_(arranged(table, reading)), table_(arranged_ ? *arranged_ : table), reading_(reading),
          company_(company), columns_(table_), width_(std::ssize(columns_.numeric()))
    {
    }

    Interpretation read()
    {
        if (table_.rows == 0 || (width_ == 0 && (reading_.as == Layout::Grid || !hasScale())))
            fail(table_.name, "it has no column of numbers");
        const Layout layout = reading_.as ? *reading_.as : layoutByShape();
        Interpretation result = layout == Layout::Grid ? grid()
                                : isBareLine(layout)   ? line(layout)
                                                       : pointsOf(columns_, reading_, layout, company_);
        if (layout != Layout::Grid && weightsAreApart(table_, reading_))
            weighApart(result);
        if (const auto guess =
                reading_.header || layout == Layout::Grid ? std::nullopt : headerGuess(table_, layout))
            result.guesses.push_back(*guess);
        result.notes = table_.notes;
        result.notes.removeAll(decimalCommasNote);
        result.measure.name = table_.name.toStdString();
        validate(result.measure);
        if (reading_.bins > 0 && layout != Layout::Grid && !company_.sharesBins) {
            if (result.measure.dimension != 1)
                fail(table_.name, "only samples with one coordinate can be binned; choose it with --coords");
            result.description += QString(", in %1 bins").arg(reading_.bins);
            const std::vector<std::string> axes = result.measure.axes;
            result.measure = binned(result.measure, reading_.bins);
            result.measure.axes = axes;
            result.numbered = false;
            result.measure.name = table_.name.toStdString();
        }
        if (!table_.notes.isEmpty())
            result.description += "; " + table_.notes.join("; ");
        return result;
    }

    [[nodiscard]] Suggestion suggest() const
    {
        using enum Suggestion::Role;
        const auto [layout, roles] = likeliest();
        Suggestion suggestion{.layout = layout, .arranged = arranged_};
        constexpr Index mostListed = 1000;
        const bool turned = arranged_ && arranged_->lines.empty();
        if (layout == Layout::Grid || turned || table_.cols > mostListed ||
            (!columns_.named() && (table_.cols == 1 || table_.rows == 1)))
            return suggestion;
        for (Index col = 0; col < table_.cols; ++col) {
            if (!columns_.isText(col))
                suggestion.columns.push_back(
                    {roles.weight == col ? Weight : Unused, {Position, Weight, Unused}});
            else
                suggestion.columns.push_back(
                    {Label, scaleOf(columns_, col) ? std::vector{Position, Label} : std::vector{Label}});
        }
        for (const Axis& axis : roles.axes) {
            suggestion.columns[axis.column].role =
                suggestion.columns[axis.upperEdge.value_or(axis.column)].role = Position;
            suggestion.columns[axis.column].upperEdge = axis.upperEdge;
        }
        return suggestion;
    }

    [[nodiscard]] Outline outline() const
    {
        Outline result{.weightChosen = !reading_.weight.isEmpty(),
                       .axesChosen = !reading_.coordinates.isEmpty(),
                       .labels = distinctLabels(table_)};
        const Roles roles = likeliest().second;
        for (const Axis& axis : roles.axes) {
            if (axis.scale)
                result.habits = axis.scale->habits;
            else if (columns_.named())
                result.numbers << plainName(columns_.nameOf(axis.column));
        }
        if (roles.weight && columns_.named())
            result.weight = plainName(columns_.nameOf(*roles.weight));
        return result;
    }

private:
    [[nodiscard]] std::pair<Layout, Roles> likeliest() const
    {
        Layout layout = reading_.as.value_or(Layout::Points);
        try {
            layout = reading_.as ? layout : layoutByShape();
            if (layout != Layout::Grid && !isBareLine(layout))
                return {layout, rolesOf(columns_, reading_, layout, company_)};
            return {layout, {}};
        } catch (const InputError&) {
            return {layout, width_ > 0 ? rolesOf(columns_, {}, Layout::Points, company_) : Roles()};
        }
    }

    [[nodiscard]] bool hasScale() const
    {
        for (Index col = 0; col < table_.cols; ++col) {
            if (scaleOf(columns_, col))
                return true;
        }
        return false;
    }

    [[nodiscard]] bool choseColumns() const
    {
        return table_.whiteLevel == 0 && (!reading_.coordinates.isEmpty() ||
                                          (!reading_.weight.isEmpty() && !weightsAreApart(table_, reading_)));
    }

    /// One row or column of numbers, with nothing beside it that could be positions.
    [[nodiscard]] bool isBareLine(Layout layout) const
    {
        if (width_ == 0 || choseColumns() || (columns_.named() && reading_.as != Layout::Histogram))
            return false;
        if (width_ == 1)
            return !columns_.tellingIndex() && std::ranges::none_of(table_.columns, &Column::isText);
        return table_.rows == 1 && !columns_.named() &&
               (layout == Layout::Histogram || reading_.bins > 0 || weightsAreApart(table_, reading_));
    }

    [[nodiscard]] Layout layoutByShape() const
    {
        if (table_.whiteLevel > 0)
            return Layout::Grid;
        if (width_ == 0 || columns_.named() || choseColumns() || reading_.bins > 0 ||
            !reading_.weight.isEmpty())
            return Layout::Points;
        if (width_ == 1 || table_.rows == 1)
            return Layout::Histogram;
        if (width_ == table_.rows && width_ >= 8)
            return Layout::Grid;
        static_cast<void>(columns_.values(columns_.numeric())); // a bad cell is the more useful message
        const QString orComma =
            width_ == 2 && !table_.lines.empty() ? " (or --decimal comma, if each line is one number)" : "";
        throw AmbiguousInput(
            QString("%1: a table of %2 rows and %3 columns without a header can mean several things; "
                    "say which with --as histogram, --as points or --as grid%4")
                .arg(table_.name)
                .arg(table_.rows)
                .arg(width_)
                .arg(orComma)
                .toStdString());
    }

    [[nodiscard]] Interpretation grid() const
    {
        const Index shrink = std::max<Index>(1, reading_.shrink);
        if (reading_.resize > 0 && shrink > 1)
            throw UsageError("a grid is either shrunk or resized; choose one");
        requireFewEnough(table_,
                         reading_.resize > 0 ? reading_.resize * reading_.resize
                                             : table_.rows * width_ / shrink / shrink,
                         "; use --shrink or --resize for fewer");
        Measure measure{.weights =
                            weightsIn(columns_, columns_.numeric(), table_.whiteLevel > 0 ? "" : asSamples),
                        .gridRows = table_.rows,
                        .gridCols = width_};
        if (reading_.invert) {
            const double white =
                table_.whiteLevel > 0 ? table_.whiteLevel : std::ranges::max(measure.weights);
            for (double& weight : measure.weights)
                weight = white - weight;
        }
        QString how = reading_.invert ? ", inverted" : "";
        if (reading_.resize > 0) {
            how += QString(", from %1 × %2").arg(table_.rows).arg(width_);
            measure = resizedGrid(measure, reading_.resize);
        } else if (shrink > 1) {
            how += QString(", shrunk from %1 × %2").arg(table_.rows).arg(width_);
            measure = shrunkGrid(measure, shrink);
        } else {
            measure = Measure::grid(std::move(measure.weights), table_.rows, width_);
        }
        const QString description =
            QString("grid of %1 × %2").arg(measure.gridRows).arg(measure.gridCols) + how;
        return {std::move(measure), description};
    }

    /// One row or column of numbers: weights, or as points, samples.
    [[nodiscard]] Interpretation line(Layout layout) const
    {
        const Index count = table_.rows * width_;
        requireFewEnough(table_, count);
        Measure measure = layout == Layout::Histogram
                              ? Measure::histogram(weightsIn(columns_, columns_.numeric(), asSamples))
                              : Measure::points(positionsIn(columns_, columns_.numeric()), 1);
        if (width_ == 1)
            measure.labels = columns_.labels(false);
        return {std::move(measure),
                QString(layout == Layout::Histogram ? "histogram of %1 bins" : "%1 samples").arg(count),
                false, layout == Layout::Histogram};
    }

    void weighApart(Interpretation& result) const
    {
        const DataTable weights = readTable(reading_.weight, reading_.decimal);
        result.measure.weights = measureFrom(weights, {.as = Layout::Histogram}).measure.weights;
        const Index points = std::ssize(result.measure.positions) / result.measure.dimension;
        if (result.measure.size() != points)
            fail(weights.name, QString("it has %1 weights, and %2 has %3 points")
                                   .arg(result.measure.size())
                                   .arg(table_.name)
                                   .arg(points));
        result.description += ", weights in " + QFileInfo(reading_.weight).fileName();
    }

    std::optional<DataTable> arranged_;
    const DataTable& table_;
    const Reading& reading_;
    const Company& company_;
    Columns columns_;
    Index width_;
};

} // namespace

Interpretation measureFrom(const DataTable& table, const Reading& reading, const Company& company)
{
    return Interpreter(table, reading, company).read();
}

Suggestion suggestionFor(const DataTable& table, const Reading& reading, const Company& company)
{
    return Interpreter(table, reading, company).suggest();
}

Outline outlineOf(const DataTable& table, const Reading& reading)
{
    try {
        return Interpreter(table, reading, {}).outline();
    } catch (const InputError&) {
        return {}; // it is reported when the table itself is read
    }
}

bool weightsAreApart(const DataTable& table, const Reading& reading)
{
    const QFileInfo file(Location(reading.weight).file);
    return !file.suffix().isEmpty() && file.isFile() && !Columns(table).lookUp(reading.weight);
}

CostMatrix costsFrom(const DataTable& table, const QSet<QString>& places)
{
    const Columns columns(table, Columns::Use::Costs);
    for (Index col = 1; col < table.cols; ++col) {
        if (columns.isText(col) && places.contains(plainName(columns.nameOf(col))))
            static_cast<void>(columns.values({col}));
    }
    return {table.rows,
            std::ssize(columns.numeric()),
            columns.values(columns.numeric()),
            table.name.toStdString(),
            columns.labels(true),
            columns.names(columns.numeric())};
}

} // namespace otlab::io
