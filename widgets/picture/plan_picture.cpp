#include "picture/plan_picture.h"

#include "kernels/parallel.h"

#include <algorithm>

namespace otlab {

namespace {

Extent within(Extent extent, Index size)
{
    extent.first = std::clamp<Index>(extent.first, 0, size - 1);
    extent.count = std::clamp<Index>(extent.count, 1, size - extent.first);
    extent.pixels = std::clamp<Index>(extent.pixels, 1, extent.count);
    return extent;
}

/// The cell of each target, or one past the last for those out of view.
std::vector<std::int32_t> cellsOfTargets(const ChartSide& side, const Extent& cols)
{
    std::vector<std::int32_t> cells(side.order.size(), static_cast<std::int32_t>(cols.pixels));
    for (Index k = 0; k < cols.count; ++k)
        cells[side.order[cols.first + k]] = static_cast<std::int32_t>(k * cols.pixels / cols.count);
    return cells;
}

Index heaviestPlace(const Chart& chart, Index begin, Index end)
{
    const auto& order = chart.source.order;
    return std::ranges::max_element(order.begin() + begin, order.begin() + end, {},
                                    [&](Index i) { return chart.source.masses[i]; }) -
           order.begin();
}

} // namespace

PlanPicture pictureOf(const ChartPtr& chart, const Plan& plan, Viewport viewport, Detail detail,
                      const std::stop_token& stop)
{
    constexpr Index mostQuickEntries = 1'500'000;
    const kernels::ThreadLimit threads(detail == Detail::Quick ? 1 : 0); // the solver has the rest
    Extent rows = within(viewport.rows, plan.rows());
    const Extent cols = within(viewport.cols, plan.cols());

    PlanRow entries;
    bool oneRowEach = false;
    if (detail == Detail::Quick) {
        plan.row(chart->source.order[heaviestPlace(*chart, rows.first, rows.first + rows.count)], entries);
        const Index affordable = std::max<Index>(96, mostQuickEntries / (std::ssize(entries.targets) + 200));
        oneRowEach = affordable < rows.count;
        rows.pixels = std::min(rows.pixels, affordable);
    }

    const auto cellOf = cellsOfTargets(chart->target, cols);
    std::vector<double> cells(rows.pixels * cols.pixels + 1);
    for (Index pixel = 0; pixel < rows.pixels && !stop.stop_requested(); ++pixel) {
        const auto placeAt = [&](Index p) {
            return rows.first + (p * rows.count + rows.pixels - 1) / rows.pixels;
        };
        const Index begin =
            oneRowEach ? heaviestPlace(*chart, placeAt(pixel), placeAt(pixel + 1)) : placeAt(pixel);
        const Index end = oneRowEach ? begin + 1 : placeAt(pixel + 1);
        double* line = &cells[pixel * cols.pixels];
        for (Index place = begin; place < end; ++place) {
            plan.row(chart->source.order[place], entries);
            for (std::size_t k = 0; k < entries.targets.size(); ++k) {
                double& cell = line[cellOf[entries.targets[k]]];
                cell = std::max(cell, entries.masses[k]);
            }
        }
        line[cols.pixels] = 0; // what was out of view landed in the next line
    }
    cells.pop_back();

    PlanPicture picture{chart, plan, {rows, cols}, {}, std::ranges::max(cells), plan.sent(), plan.received()};
    const double unit = picture.largest > 0 ? 1 / picture.largest : 0;
    picture.cells.reserve(cells.size());
    for (const double mass : cells)
        picture.cells.push_back(static_cast<float>(mass * unit));
    return picture;
}

} // namespace otlab
