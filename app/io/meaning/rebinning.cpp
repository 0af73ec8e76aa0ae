#include "io/meaning/rebinning.h"

#include "otlab/internal/grid_cells.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

/// Resamples each line of `from` values to `to`, and returns the result transposed.
std::vector<double> resampleAndTurn(const std::vector<double>& values, Index lines, Index from, Index to)
{
    std::vector<double> result(lines * to);
    for (Index line = 0; line < lines; ++line) {
        // On a scale of from x to, old cell k starts at k to, and new cell c at c from.
        for (Index at = 0, k = 0, c = 0; k < from;) {
            const Index end = std::min((k + 1) * to, (c + 1) * from);
            result[c * lines + line] += values[line * from + k] * double(end - at) / double(to);
            at = end;
            k += end == (k + 1) * to ? 1 : 0;
            c += end == (c + 1) * from ? 1 : 0;
        }
    }
    return result;
}

} // namespace

Measure resizedGrid(const Measure& grid, Index side)
{
    const double factor = double(side) / double(std::max(grid.gridRows, grid.gridCols));
    const Index rows = std::max<Index>(1, std::llround(factor * double(grid.gridRows)));
    const Index cols = std::max<Index>(1, std::llround(factor * double(grid.gridCols)));
    const auto turned = resampleAndTurn(grid.weights, grid.gridRows, grid.gridCols, cols);
    return Measure::grid(resampleAndTurn(turned, cols, grid.gridRows, rows), rows, cols);
}

Measure shrunkGrid(const Measure& grid, Index factor)
{
    const Index rows = (grid.gridRows + factor - 1) / factor;
    const Index cols = (grid.gridCols + factor - 1) / factor;
    std::vector<double> masses(rows * cols);
    for (Index row = 0; row < grid.gridRows; ++row) {
        for (Index col = 0; col < grid.gridCols; ++col)
            masses[row / factor * cols + col / factor] += grid.weights[row * grid.gridCols + col];
    }
    return withCellWidth(Measure::grid(std::move(masses), rows, cols), double(factor));
}

Measure binned(const Measure& samples, Index bins)
{
    const auto [low, high] = std::ranges::minmax(samples.positions);
    if (low == high)
        return Measure::histogram({samples.total()}, {low});
    const double width = (high - low) / double(bins);
    std::vector<double> masses(bins);
    std::vector<double> centers(bins);
    for (Index i = 0; i < samples.size(); ++i) {
        const double share = (samples.positions[i] - low) / (high - low);
        masses[std::min(bins - 1, static_cast<Index>(share * double(bins)))] += samples.weights[i];
    }
    for (Index k = 0; k < bins; ++k)
        centers[k] = low + (double(k) + 0.5) * width;
    return Measure::histogram(std::move(masses), std::move(centers));
}

} // namespace otlab::io
