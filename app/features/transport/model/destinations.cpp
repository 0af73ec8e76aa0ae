#include "features/transport/model/destinations.h"

#include "features/transport/model/shipments.h"
#include "io/sheet_writer.h"
#include "otlab/internal/geography.h"

#include <cmath>
#include <numeric>

namespace otlab {

namespace {

std::vector<std::string> headerFor(const Measure& target)
{
    std::vector<std::string> header{"from"};
    for (Index axis = 0; axis < target.dimension; ++axis) {
        if (!target.axes.empty())
            header.push_back(target.axes[axis]);
        else if (target.layout == Measure::Layout::Grid)
            header.emplace_back(axis == 0 ? "row" : "column");
        else
            header.push_back(target.dimension <= 3 ? std::string(1, "xyz"[axis])
                                                   : "x" + std::to_string(axis + 1));
    }
    return header;
}

std::vector<double> meanOnSphere(const Measure& target, const PlanRow& row)
{
    std::array<double, 3> sum{};
    for (std::size_t k = 0; k < row.targets.size(); ++k) {
        const auto vector = Place::of(target, row.targets[k]).unitVector();
        for (std::size_t axis = 0; axis < sum.size(); ++axis)
            sum[axis] += row.masses[k] * vector[axis];
    }
    const auto [latitude, longitude] = Place::toward(sum);
    return latitudeAxis(target) == 0 ? std::vector{latitude, longitude} : std::vector{longitude, latitude};
}

std::vector<double> meanOf(const Problem& problem, const std::vector<double>& periods, const PlanRow& row)
{
    const Measure& target = problem.target;
    if (row.targets.size() > 1 && !problem.costs && problem.metric == Metric::GreatCircle)
        return meanOnSphere(target, row);
    const double* main =
        target.position(row.targets[std::ranges::max_element(row.masses) - row.masses.begin()]);
    const double total = std::reduce(row.masses.begin(), row.masses.end());
    std::vector<double> mean(main, main + target.dimension);
    for (Index axis = 0; axis < target.dimension; ++axis) {
        const double period = periods[axis];
        for (std::size_t k = 0; k < row.targets.size(); ++k) {
            const double step = target.position(row.targets[k])[axis] - main[axis];
            mean[axis] += row.masses[k] / total * (period > 0 ? std::remainder(step, period) : step);
        }
        if (period > 0 && main[axis] >= 0 && main[axis] < period)
            mean[axis] -= period * std::floor(mean[axis] / period);
    }
    return mean;
}

} // namespace

void writeDestinations(const QString& path, const Problem& problem, const Plan& plan,
                       const std::stop_token& stop)
{
    const std::vector<double> periods = periodsOf(problem);
    PlanRow entries;
    const auto row = [&](Index i) {
        plan.row(i, entries);
        io::Sheet::Row cells{pointName(problem.source, i)};
        for (const double value : entries.targets.empty() ? std::vector<double>(periods.size(), NAN)
                                                          : meanOf(problem, periods, entries))
            cells.emplace_back(value);
        return cells;
    };
    io::writeSheets(path, {{"Destinations", headerFor(problem.target), plan.rows(), row}}, stop);
}

} // namespace otlab
