#include "io/reading.h"

#include "io/columns.h"
#include "io/files.h"
#include "io/rebinning.h"
#include "otlab/methods.h"

#include <algorithm>
#include <span>

namespace otlab::io {

namespace {

using Layout = Measure::Layout;

class Interpreter {
public:
    Interpreter(const DataTable& table, const Reading& reading)
        : table_(table), reading_(reading), columns_(table), width_(std::ssize(columns_.numeric()))
    {
    }

    Interpretation read()
    {
        if (width_ == 0 || table_.rows == 0)
            fail(table_.name, "it has no column of numbers");
        const Layout layout = reading_.as ? *reading_.as : layoutByShape();
        const bool bareLine =
            !choseColumns() && (!columns_.named() || reading_.as == Layout::Histogram) && isLine();
        Interpretation result =
            layout == Layout::Grid                                                          ? grid()
            : bareLine && (layout == Layout::Histogram || width_ == 1 || reading_.bins > 0) ? line(layout)
                                                                                            : points(layout);
        result.measure.name = table_.name.toStdString();
        validate(result.measure);
        if (reading_.bins > 0 && layout != Layout::Grid) {
            if (result.measure.dimension != 1)
                fail(table_.name, "only samples with one coordinate can be binned; choose it with --coords");
            result.description += QString(", in %1 bins").arg(reading_.bins);
            const std::vector<std::string> axes = result.measure.axes;
            result.measure = binned(result.measure, reading_.bins);
            result.measure.axes = axes;
            result.measure.name = table_.name.toStdString();
        }
        if (!table_.notes.isEmpty())
            result.description += "; " + table_.notes.join("; ");
        return result;
    }

    [[nodiscard]] Suggestion suggest() const
    {
        Suggestion suggestion{.coordinates = columns_.numeric()};
        try {
            suggestion.layout = reading_.as ? *reading_.as : layoutByShape();
            std::tie(suggestion.weight, suggestion.coordinates) = roles(suggestion.layout);
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch): points in every column, then
        }
        constexpr Index mostListed = 1000;
        suggestion.hasColumns = suggestion.layout != Layout::Grid && table_.cols > 1 &&
                                table_.cols <= mostListed && (table_.rows > 1 || columns_.named());
        return suggestion;
    }

private:
    [[nodiscard]] bool choseColumns() const
    {
        return table_.whiteLevel == 0 && (!reading_.weight.isEmpty() || !reading_.coordinates.isEmpty());
    }
    [[nodiscard]] bool isLine() const
    {
        return width_ == 1 ? !columns_.tellingIndex()
                           : table_.rows == 1 && !(columns_.named() && columns_.weight());
    }

    [[nodiscard]] Layout layoutByShape() const
    {
        if (table_.whiteLevel > 0)
            return Layout::Grid;
        if (columns_.named() || choseColumns() || reading_.bins > 0)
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

    [[nodiscard]] std::vector<double> weightsIn(const std::vector<Index>& cols) const
    {
        std::vector<double> weights = columns_.values(cols);
        const auto bad =
            std::ranges::find_if(weights, [](double weight) { return weight < 0 || std::isinf(weight); });
        if (bad != weights.end()) {
            const Index at = bad - weights.begin();
            columns_.reject(at / std::ssize(cols), cols[at % std::ssize(cols)],
                            "the weight " + text(toText(*bad)) +
                                (*bad < 0 ? " is negative" : " is not finite"));
        }
        return weights;
    }

    [[nodiscard]] std::vector<double> positionsIn(const std::vector<Index>& cols) const
    {
        std::vector<double> positions = columns_.values(cols);
        const auto bad = std::ranges::find_if(positions, [](double x) { return std::isinf(x); });
        if (bad != positions.end()) {
            const Index at = bad - positions.begin();
            columns_.reject(at / std::ssize(cols), cols[at % std::ssize(cols)],
                            "the coordinate " + text(toText(*bad)) + " is not finite");
        }
        return positions;
    }

    void requireFewEnough(Index points, const QString& remedy = {}) const
    {
        if (points > mostPoints)
            fail(table_.name,
                 QString("it has %1 points, and the limit is %2%3").arg(points).arg(mostPoints).arg(remedy));
    }

    [[nodiscard]] Interpretation grid() const
    {
        requireFewEnough(reading_.resize > 0 ? reading_.resize * reading_.resize : table_.rows * width_,
                         "; use --resize for fewer");
        Measure measure{
            .weights = weightsIn(columns_.numeric()), .gridRows = table_.rows, .gridCols = width_};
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
        requireFewEnough(count);
        Measure measure = layout == Layout::Histogram ? Measure::histogram(weightsIn(columns_.numeric()))
                                                      : Measure::points(positionsIn(columns_.numeric()), 1);
        if (width_ == 1)
            measure.labels = columns_.labels(false);
        return {std::move(measure),
                QString(layout == Layout::Histogram ? "histogram of %1 bins" : "%1 samples").arg(count)};
    }

    [[nodiscard]] std::optional<Index> weightColumn(Layout layout, const std::vector<Index>& chosen) const
    {
        if (!reading_.weight.isEmpty())
            return reading_.weight == "none" ? std::nullopt : std::optional(columns_.find(reading_.weight));
        auto named = columns_.weight();
        if (!named && layout == Layout::Histogram && width_ > 0)
            named = columns_.numeric().back();
        return named && std::ranges::count(chosen, *named) == 0 ? named : std::nullopt;
    }

    /// The column of weights, and those of the coordinates.
    [[nodiscard]] std::pair<std::optional<Index>, std::vector<Index>> roles(Layout layout) const
    {
        std::vector<Index> axes;
        if (reading_.coordinates == QStringList{"none"})
            return {weightColumn(layout, axes), axes};
        for (const QString& wanted : reading_.coordinates)
            axes.push_back(columns_.find(wanted));
        const auto weight = weightColumn(layout, axes);
        if (axes.empty()) {
            axes = columns_.numeric();
            std::erase(axes, weight);
        }
        if (const auto index = columns_.tellingIndex(); axes.empty() && index)
            axes.push_back(*index);
        return {weight, axes};
    }

    [[nodiscard]] Interpretation points(Layout layout) const
    {
        requireFewEnough(table_.rows);
        const auto [weight, axes] = roles(layout);
        if (layout == Layout::Histogram && axes.size() > 1)
            fail(
                table_.name,
                QString(
                    "a histogram has a column of weights and at most one of positions, and here are %1; choose with --weight and --coords")
                    .arg(width_));

        std::vector<double> weights = weight ? weightsIn({*weight}) : std::vector<double>(table_.rows, 1);
        std::vector<double> positions = positionsIn(axes);
        const bool histogram = layout == Layout::Histogram || axes.empty();
        Measure measure = histogram
                              ? Measure::histogram(std::move(weights), std::move(positions))
                              : Measure::points(std::move(positions), std::ssize(axes), std::move(weights));
        measure.labels = columns_.labels(!reading_.coordinates.isEmpty());
        measure.axes = columns_.names(axes);

        QStringList names;
        for (const Index axis : std::span(axes).first(std::min<std::size_t>(axes.size(), 5)))
            names << columns_.title(axis);
        const QString where = axes.size() > 5 ? QString(" in %1 dimensions").arg(axes.size())
                              : axes.empty()  ? ""
                                              : " at " + names.join(", ");
        const QString what = histogram ? "histogram of %1 bins" : table_.rows == 1 ? "%1 point" : "%1 points";
        return {std::move(measure),
                what.arg(table_.rows) + where +
                    (weight ? ", weights in " + columns_.title(*weight) : ", of equal weight"),
                !std::ranges::is_sorted(axes)};
    }

    const DataTable& table_;
    const Reading& reading_;
    Columns columns_;
    Index width_;
};

} // namespace

Interpretation measureFrom(const DataTable& table, const Reading& reading)
{
    return Interpreter(table, reading).read();
}

Suggestion suggestionFor(const DataTable& table, const Reading& reading)
{
    return Interpreter(table, reading).suggest();
}

CostMatrix costsFrom(const DataTable& table)
{
    const Columns columns(table, Columns::Use::Costs);
    return {table.rows,
            std::ssize(columns.numeric()),
            columns.values(columns.numeric()),
            table.name.toStdString(),
            columns.labels(true),
            columns.names(columns.numeric())};
}

} // namespace otlab::io
