#pragma once

#include "kernels/tiles.h"

namespace otlab::kernels {

/// Some whole rows of a formula in flat space, `stride` apart. In many dimensions it runs at the speed of a
/// matrix product, but it subtracts before it squares, so that near pairs keep their digits.
void blockCosts(const CostView& cost, Index firstRow, Index rows, double* out);

} // namespace otlab::kernels
