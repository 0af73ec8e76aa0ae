#pragma once

#include "otlab/problem.h"

namespace otlab::learning {

/// The gradient of <C,P> at the generated points, where P is what so many Sinkhorn updates make of C, and
/// is differentiated too. This is the baseline of the IPOT paper. `epsilon` is in the cost's units.
std::vector<double> unrolledGradient(const Measure& generated, const Measure& data, double epsilon,
                                     Index iterations);

} // namespace otlab::learning
