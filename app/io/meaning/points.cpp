#include "io/meaning/points.h"

#include "io/files.h"
#include "io/meaning/evidence.h"
#include "io/meaning/roles.h"
#include "io/tables/column_names.h"
#include "otlab/methods.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

using Layout = Measure::Layout;

QString unitOf(const std::vector<Axis>& axes)
{
    if (axes.size() != 1)
        return {};
    const std::optional<Scale>& scale = axes[0].scale;
    return scale ? scale->unit : QString();
}

class PointReader {
public:
    PointReader(const Columns& columns, const Reading& reading, const Company& company)
        : columns_(columns), table_(columns.table()), reading_(reading), company_(company)
    {
    }

    [[nodiscard]] Interpretation points(Layout layout) const
    {
        requireFewEnough(table_, table_.rows);
        Roles roles = rolesOf(columns_, reading_, layout, company_);
        if (!roles.question.isEmpty())
            throw AmbiguousInput((table_.name + ": " + roles.question).toStdString());
        if (layout == Layout::Histogram && roles.axes.size() > 1)
            fail(
                table_.name,
                QString(
                    "a histogram has a column of weights and at most one of positions, and here are %1; choose with --weight and --coords")
                    .arg(columns_.numeric().size()));

        std::vector<double> weights =
            roles.weight ? weightsIn(columns_, {*roles.weight},
                                     QString(asSamples) + (columns_.named() ? " --weight none" : ""))
                         : std::vector<double>(table_.rows, 1);
        std::vector<double> positions = positionsAlong(roles.axes);
        const bool binned =
            roles.axes.size() == 1 && roles.weight && (roles.axes[0].scale || roles.axes[0].upperEdge);
        const bool histogram = layout == Layout::Histogram || roles.axes.empty() || binned;
        Measure measure =
            histogram ? Measure::histogram(std::move(weights), std::move(positions))
                      : Measure::points(std::move(positions), std::ssize(roles.axes), std::move(weights));
        measure.labels = columns_.labels(!reading_.coordinates.isEmpty());
        for (const Axis& axis : roles.axes) {
            if (columns_.named())
                measure.axes.push_back(axisName(axis));
            if (axis.scale && axis.scale->guess && reading_.coordinates.isEmpty())
                roles.guesses.push_back(*axis.scale->guess);
        }
        for (Index col = 0; col < table_.cols && reading_.coordinates.isEmpty(); ++col) {
            if (const auto guess =
                    columns_.isText(col) ? checkTextColumn(columns_, col, company_) : std::nullopt)
                roles.guesses.push_back(*guess);
        }
        return {.measure = std::move(measure),
                .description = describe(roles, histogram),
                .ordered = !std::ranges::is_sorted(roles.axes, {}, &Axis::column),
                .numbered = roles.axes.empty(),
                .guesses = std::move(roles.guesses),
                .unit = unitOf(roles.axes)};
    }

private:
    [[nodiscard]] std::vector<double> positionsAlong(const Axis& axis) const
    {
        if (axis.scale && !axis.scale->fault.isEmpty())
            throw AmbiguousInput((table_.name + ": " + axis.scale->fault).toStdString());
        if (axis.scale)
            return axis.scale->positions;
        if (!axis.upperEdge)
            return positionsIn(columns_, {axis.column});
        static_cast<void>(columns_.values({axis.column, *axis.upperEdge}));
        return middlesOf(rangesBetween(table_, axis.column, *axis.upperEdge));
    }

    [[nodiscard]] std::vector<double> positionsAlong(const std::vector<Axis>& axes) const
    {
        std::vector<Index> cols;
        cols.reserve(axes.size());
        for (const Axis& axis : axes)
            cols.push_back(axis.column);
        if (std::ranges::none_of(axes, [](const Axis& axis) { return axis.scale || axis.upperEdge; }))
            return positionsIn(columns_, cols);
        std::vector<double> positions(table_.rows * axes.size());
        for (std::size_t k = 0; k < axes.size(); ++k) {
            const std::vector<double> along = positionsAlong(axes[k]);
            for (Index row = 0; row < table_.rows; ++row)
                positions[row * axes.size() + k] = along[row];
        }
        return positions;
    }

    [[nodiscard]] QString describe(const Roles& roles, bool histogram) const
    {
        QStringList names;
        for (const Axis& axis : roles.axes) {
            names << columns_.title(axis.column) + (axis.upperEdge ? " to " + columns_.title(*axis.upperEdge)
                                                    : !axis.scale  ? ""
                                                    : axis.scale->ranges ? " (at the middles of the ranges)"
                                                                         : " (in " + axis.scale->unit + ")");
        }
        const QString what = histogram ? "histogram of %1 bins" : table_.rows == 1 ? "%1 point" : "%1 points";
        const QString where = names.size() > 5 ? QString(" in %1 dimensions").arg(names.size())
                              : names.empty()  ? ""
                                               : " at " + names.join(", ");
        const QString weights = roles.weight ? ", weights in " + columns_.title(*roles.weight)
                                : weightsAreApart(table_, reading_) ? ""
                                                                    : ", of equal weight";
        std::vector<Index> unused = roles.unused;
        if (const auto index = columns_.tellingIndex();
            index && reading_.coordinates.isEmpty() &&
            std::ranges::count(roles.axes, index, &Axis::column) == 0)
            unused.insert(unused.begin(), *index);
        return what.arg(table_.rows) + where + weights +
               (unused.empty() ? "" : "; " + columns_.titles(unused) + " left out");
    }

    [[nodiscard]] std::string axisName(const Axis& axis) const
    {
        const std::string_view name = columns_.nameOf(axis.column);
        const QString stem =
            axis.upperEdge ? edgesOf(name, columns_.nameOf(*axis.upperEdge)).value_or("") : "";
        return stem.isEmpty() ? std::string(name) : stem.toStdString();
    }

    const Columns& columns_;
    const DataTable& table_;
    const Reading& reading_;
    const Company& company_;
};

} // namespace

std::vector<double> weightsIn(const Columns& columns, const std::vector<Index>& cols,
                              const QString& otherwise)
{
    std::vector<double> weights = columns.values(cols);
    const auto bad =
        std::ranges::find_if(weights, [](double weight) { return weight < 0 || std::isinf(weight); });
    if (bad != weights.end()) {
        const Index at = bad - weights.begin();
        columns.reject(at / std::ssize(cols), cols[at % std::ssize(cols)],
                       "the weight " + text(toText(*bad)) +
                           (*bad < 0 ? " is negative" + otherwise : " is not finite"));
    }
    return weights;
}

std::vector<double> positionsIn(const Columns& columns, const std::vector<Index>& cols)
{
    std::vector<double> positions = columns.values(cols);
    const auto bad = std::ranges::find_if(positions, [](double x) { return std::isinf(x); });
    if (bad != positions.end()) {
        const Index at = bad - positions.begin();
        columns.reject(at / std::ssize(cols), cols[at % std::ssize(cols)],
                       "the coordinate " + text(toText(*bad)) + " is not finite");
    }
    return positions;
}

void requireFewEnough(const DataTable& table, Index points, const QString& remedy)
{
    if (points > mostPoints)
        fail(table.name,
             QString("it has %1 points, and the limit is %2%3").arg(points).arg(mostPoints).arg(remedy));
}

Interpretation pointsOf(const Columns& columns, const Reading& reading, Layout layout, const Company& company)
{
    return PointReader(columns, reading, company).points(layout);
}

} // namespace otlab::io
