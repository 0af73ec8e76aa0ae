#include "otlab/problem.h"

#include "problem/distance.h"
#include "problem/names.h"

#include <numeric>

namespace otlab {

namespace {
constexpr Names<Measure::Layout, 3> layoutNames{{"histogram", "points", "grid"}};
constexpr Names<Metric, 3> metricNames{{"sqeuclidean", "euclidean", "cityblock"}};
constexpr Names<Kind, 3> kindNames{{"plain", "quadratic", "unbalanced"}};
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

double Problem::cost(Index from, Index to) const
{
    if (costs)
        return costs->values[from * costs->cols + to];
    return distance(metric, source.position(from), target.position(to), source.dimension);
}

// clang-format off
std::string_view name(Measure::Layout layout) { return layoutNames.of(layout); }
std::string_view name(Metric metric) { return metricNames.of(metric); }
std::string_view name(Kind kind) { return kindNames.of(kind); }
std::optional<Measure::Layout> layoutNamed(std::string_view text) { return layoutNames.find(text); }
std::optional<Metric> metricNamed(std::string_view text) { return metricNames.find(text); }
std::optional<Kind> kindNamed(std::string_view text) { return kindNames.find(text); }
// clang-format on

} // namespace otlab
