#pragma once

#include "otlab/problem.h"

/// A grid may stand for a finer one. Each cell is then several pixels wide, and lies at their middle, so that
/// distances stay in pixels.
namespace otlab {

inline Measure withCellWidth(Measure grid, double width)
{
    for (double& position : grid.positions)
        position = (position + 0.5) * width - 0.5;
    return grid;
}

inline double cellWidthOf(const Measure& grid)
{
    return 2 * grid.positions.front() + 1;
}

} // namespace otlab
