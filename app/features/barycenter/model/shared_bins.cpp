#include "features/barycenter/model/shared_bins.h"

#include <algorithm>
#include <cmath>

namespace otlab {

namespace {

constexpr Index mostDimensions = 3;

struct Ruler {
    double first = 0;
    double step = 1;
    Index count = 1;
};

std::vector<double> distinctAlong(const Measure& measure, Index axis)
{
    std::vector<double> values(measure.size());
    for (Index i = 0; i < measure.size(); ++i)
        values[i] = measure.position(i)[axis];
    std::ranges::sort(values);
    values.erase(std::ranges::unique(values).begin(), values.end());
    return values;
}

/// The spacing of evenly spaced values, and for samples a width at which their bins are well filled.
double naturalStep(const std::vector<double>& values, Index dimension)
{
    if (values.size() < 2)
        return HUGE_VAL;
    const double range = values.back() - values.front();
    const double spacing = range / double(values.size() - 1);
    const auto isUneven = [&](double x, double y) { return std::abs(y - x - spacing) > 0.01 * spacing; };
    if (std::ranges::adjacent_find(values, isUneven) == values.end())
        return spacing;
    return range / std::clamp(1.5 * std::pow(double(values.size()), 1 / double(dimension + 1)), 12.0, 100.0);
}

Ruler rulerFor(const std::vector<Measure>& measures, Index axis, Index bins)
{
    const Index dimension = measures.front().dimension;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double step = HUGE_VAL;
    for (const Measure& measure : measures) {
        const std::vector<double> values = distinctAlong(measure, axis);
        low = std::min(low, values.front());
        high = std::max(high, values.back());
        step = std::min(step, naturalStep(values, dimension));
    }
    const double range = high - low;
    if (range == 0)
        return {low};
    if (bins > 0)
        return {low + range / double(2 * bins), range / double(bins), bins};
    const double most = dimension == 1 ? 4000 : dimension == 2 ? 47 : 13;
    const double steps =
        std::clamp(std::ceil(range / step - 1e-6), step < HUGE_VAL ? 1 : std::min(most, 100.0), most);
    return {low, range / steps, static_cast<Index>(steps) + 1};
}

std::vector<double> massesOn(const std::vector<Ruler>& rulers, Index size, const Measure& measure,
                             bool splits)
{
    std::vector<double> masses(size);
    for (Index i = 0; i < measure.size(); ++i) {
        for (Index corner = 0; corner < Index{1} << rulers.size(); ++corner) {
            Index cell = 0;
            double share = 1;
            for (std::size_t axis = 0; axis < rulers.size(); ++axis) {
                const auto& [first, step, count] = rulers[axis];
                double at = std::clamp((measure.position(i)[axis] - first) / step, 0.0, double(count - 1));
                at = !splits || std::abs(at - std::round(at)) < 1e-6 ? std::round(at) : at;
                const Index upper = corner >> axis & 1;
                share *= upper == 1 ? at - std::floor(at) : 1 - (at - std::floor(at));
                cell = cell * count + static_cast<Index>(at) + upper;
            }
            if (share > 0)
                masses[cell] += share * measure.weights[i];
        }
    }
    return masses;
}

} // namespace

bool putOnSharedBins(std::vector<Measure>& measures, Index bins)
{
    const auto fits = [&](const Measure& measure) {
        return measure.layout != Measure::Layout::Grid && measure.dimension == measures[0].dimension &&
               measure.dimension <= mostDimensions;
    };
    const auto differs = [&](const Measure& measure) { return measure.positions != measures[0].positions; };
    if (measures.empty() || !std::ranges::all_of(measures, fits) ||
        (bins == 0 && std::ranges::none_of(measures, differs)))
        return false;

    const Index dimension = measures[0].dimension;
    if (std::pow(double(bins), double(dimension)) > 1e6)
        throw UsageError(std::to_string(bins) + " bins along each of " + std::to_string(dimension) +
                         " axes are over a million; use fewer");
    std::vector<Ruler> rulers;
    Index size = 1;
    for (Index axis = 0; axis < dimension; ++axis)
        size *= rulers.emplace_back(rulerFor(measures, axis, bins)).count;
    std::vector<double> positions(size * dimension);
    for (Index cell = 0; cell < size; ++cell) {
        for (Index axis = dimension - 1, rest = cell; axis >= 0; rest /= rulers[axis--].count)
            positions[cell * dimension + axis] =
                rulers[axis].first + rulers[axis].step * double(rest % rulers[axis].count);
    }
    for (Measure& measure : measures) {
        measure.weights = massesOn(rulers, size, measure, bins == 0);
        measure.positions = positions;
        measure.layout = dimension == 1 ? Measure::Layout::Histogram : Measure::Layout::Points;
        measure.labels.clear();
    }
    return true;
}

} // namespace otlab
