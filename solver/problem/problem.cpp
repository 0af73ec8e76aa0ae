#include "otlab/problem.h"

#include "costs/ground_cost.h"
#include "problem/names.h"

#include <numeric>

namespace otlab {

namespace {

constexpr Names<Measure::Layout, 3> layoutNames{{"histogram", "points", "grid"}};

/// The parameters that have a field of their own.
double Problem::* fieldNamed(std::string_view name)
{
    return name == "nu"   ? &Problem::nu
           : name == "l1" ? &Problem::sourcePenalty
           : name == "l2" ? &Problem::targetPenalty
                          : nullptr;
}

std::vector<const ParameterInfo*> parametersOf(const Problem& problem)
{
    std::vector<const ParameterInfo*> all;
    for (const ParameterInfo& info : describe(problem.kind).parameters)
        all.push_back(&info);
    for (const ParameterInfo& info : describe(problem.metric).parameters) {
        if (!problem.costs)
            all.push_back(&info);
    }
    return all;
}

const ParameterInfo& parameterOf(const Problem& problem, std::string_view wanted)
{
    std::vector<std::string> names;
    for (const ParameterInfo* info : parametersOf(problem)) {
        if (info->name == wanted)
            return *info;
        names.push_back(info->name);
    }
    throw UsageError(std::string(name(problem.kind)) + " transport with " +
                     (problem.costs ? "a cost matrix" : "the metric " + std::string(name(problem.metric))) +
                     " has no parameter '" + std::string(wanted) + "'; it takes " +
                     (names.empty() ? "none" : joined(names)));
}

} // namespace

Measure Measure::histogram(std::vector<double> weights, std::vector<double> positions)
{
    if (positions.empty()) {
        positions.resize(weights.size());
        std::iota(positions.begin(), positions.end(), 0.0);
    }
    Measure measure;
    measure.weights = std::move(weights);
    measure.positions = std::move(positions);
    return measure;
}

Measure Measure::points(std::vector<double> positions, Index dimension, std::vector<double> weights)
{
    if (weights.empty() && dimension > 0)
        weights.assign(std::ssize(positions) / dimension, 1.0);
    Measure measure;
    measure.layout = Layout::Points;
    measure.weights = std::move(weights);
    measure.positions = std::move(positions);
    measure.dimension = dimension;
    return measure;
}

Measure Measure::grid(std::vector<double> weights, Index rows, Index cols)
{
    Measure measure;
    measure.layout = Layout::Grid;
    measure.weights = std::move(weights);
    measure.dimension = 2;
    measure.gridRows = rows;
    measure.gridCols = cols;
    measure.positions.reserve(2 * measure.weights.size());
    for (Index row = 0; row < rows; ++row) {
        for (Index col = 0; col < cols; ++col)
            measure.positions.insert(measure.positions.end(), {double(row), double(col)});
    }
    return measure;
}

double Measure::total() const
{
    return static_cast<double>(std::accumulate(weights.begin(), weights.end(), 0.0L));
}

void Problem::set(std::string_view name, const Value& value)
{
    const Value checked = parameterOf(*this, name).checked(value);
    if (const auto field = fieldNamed(name))
        this->*field = std::get<double>(checked);
    else
        parameters[std::string(name)] = checked;
}

Parameters Problem::settings() const
{
    Parameters values;
    for (const auto& [name, value] : parameters)
        values[name] = parameterOf(*this, name).checked(value);
    for (const ParameterInfo* info : parametersOf(*this)) {
        if (const auto field = fieldNamed(info->name))
            values.try_emplace(info->name, info->checked(this->*field));
        else if (info->defaultValue)
            values.try_emplace(info->name, *info->defaultValue);
    }
    return values;
}

double Problem::cost(Index from, Index to) const
{
    if (costs)
        return costs->values[from * costs->cols + to];
    // Callers ask for pair after pair, so each thread keeps the last ground cost.
    thread_local struct {
        Metric metric{};
        Parameters parameters;
        GroundCostPtr ground;
        std::vector<double> points;
    } last;
    if (!last.ground || last.metric != metric || last.parameters != parameters)
        last = {metric, parameters, groundCostOf(*this)};
    const Index dimension = last.ground->dimensionFor(source);
    last.points.resize(2 * dimension);
    last.ground->place(source, from, last.points.data());
    last.ground->place(target, to, last.points.data() + dimension);
    return last.ground->between(last.points.data(), last.points.data() + dimension, dimension);
}

// clang-format off
std::string_view name(Measure::Layout layout) { return layoutNames.of(layout); }
std::optional<Measure::Layout> layoutNamed(std::string_view text) { return layoutNames.find(text); }
// clang-format on

} // namespace otlab
