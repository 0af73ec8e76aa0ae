#include "kinds/kind.h"
#include "otlab/internal/grid_cells.h"

#include <cmath>

namespace otlab {

namespace {

/// Products of a few such numbers stay finite.
constexpr double largestMagnitude = 1e70;

std::string count(Index number)
{
    return std::to_string(number);
}

std::string titleOf(const std::string& name, const char* fallback)
{
    return name.empty() ? fallback : name;
}

std::string placeOf(const Measure& measure, Index i)
{
    if (measure.layout == Measure::Layout::Grid)
        return "row " + count(i / measure.gridCols + 1) + ", column " + count(i % measure.gridCols + 1);
    return (measure.layout == Measure::Layout::Points ? "point " : "bin ") + count(i + 1);
}

bool isLattice(const Measure& measure)
{
    if (measure.dimension != 2 || measure.gridCols < 1 ||
        measure.gridRows * measure.gridCols != measure.size())
        return false;
    const double width = cellWidthOf(measure);
    return width >= 1 &&
           measure.positions ==
               withCellWidth(Measure::grid(measure.weights, measure.gridRows, measure.gridCols), width)
                   .positions;
}

void validateAs(const Measure& measure, const char* role)
{
    const auto fail = [&](const std::string& cause) {
        throw InputError(titleOf(measure.name, role) + ": " + cause);
    };
    if (measure.weights.empty())
        fail("it holds no values");
    if (measure.dimension < 1 || std::ssize(measure.positions) != measure.size() * measure.dimension)
        fail(count(measure.size()) + " weights do not match " + count(std::ssize(measure.positions)) +
             " coordinates in " + count(measure.dimension) + " dimensions");
    if (measure.layout == Measure::Layout::Grid && !isLattice(measure))
        fail("its positions are not those of a grid");
    if (!measure.labels.empty() && std::ssize(measure.labels) != measure.size())
        fail("it needs one label per point, or none");
    if (!measure.axes.empty() && std::ssize(measure.axes) != measure.dimension)
        fail("it needs one name per coordinate, or none");

    for (Index i = 0; i < measure.size(); ++i) {
        const double weight = measure.weights[i];
        if (weight < 0)
            fail("the weight of " + placeOf(measure, i) + " is negative (" + toText(weight) + ")");
        if (!(weight <= largestMagnitude))
            fail("the weight of " + placeOf(measure, i) + " is " + toText(weight) +
                 "; weights must be numbers up to 1e70");
        for (Index k = 0; k < measure.dimension; ++k) {
            const double coordinate = measure.position(i)[k];
            if (!(std::abs(coordinate) <= largestMagnitude))
                fail("a coordinate of " + placeOf(measure, i) + " is " + toText(coordinate) +
                     "; coordinates must be numbers within 1e70 of 0");
        }
    }
    if (measure.total() < 1e-290)
        fail("it has no mass: every weight is 0");
}

void validateCosts(const Problem& problem)
{
    const CostMatrix& costs = *problem.costs;
    const std::string title = titleOf(costs.name, "the cost matrix") + ": ";
    if (costs.rows != problem.source.size() || costs.cols != problem.target.size())
        throw InputError(title + "it is " + count(costs.rows) + " x " + count(costs.cols) +
                         ", but the source and the target need " + count(problem.source.size()) + " x " +
                         count(problem.target.size()));
    if (std::ssize(costs.values) != costs.rows * costs.cols)
        throw InputError(title + "its values do not fill its shape");
    for (Index k = 0; k < std::ssize(costs.values); ++k) {
        if (!(costs.values[k] > -HUGE_VAL))
            throw InputError(title + "row " + count(k / costs.cols + 1) + ", column " +
                             count(k % costs.cols + 1) + " is " + toText(costs.values[k]) +
                             "; a cost is a number, or inf to forbid a pair");
    }
}

} // namespace

void validate(const Measure& measure)
{
    validateAs(measure, "the measure");
}

void validate(const Problem& problem)
{
    static_cast<void>(problem.settings());
    validateAs(problem.source, "the source");
    validateAs(problem.target, "the target");
    if (problem.costs)
        validateCosts(problem);
    else if (problem.source.dimension != problem.target.dimension)
        throw InputError(titleOf(problem.source.name, "the source") + " is " +
                         count(problem.source.dimension) + "-dimensional and " +
                         titleOf(problem.target.name, "the target") + " is " +
                         count(problem.target.dimension) + "-dimensional; a metric needs both in one space");
    if (!problem.costs) {
        const GroundCostPtr ground = groundCostOf(problem);
        ground->validate(problem.source);
        ground->validate(problem.target);
    }
    rulesOf(problem.kind).validate(problem);
}

} // namespace otlab
