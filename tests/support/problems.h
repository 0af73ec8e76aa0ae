#pragma once

#include "otlab/solve.h"

#include <QString>

namespace otlab::testing {

/// Numbers from [low, high), the same for a seed with every standard library.
std::vector<double> uniform(unsigned seed, Index count, double low = 0, double high = 1);

/// Random points of random weight. With `emptyBins`, every fifth has none.
Measure cloud(unsigned seed, Index count, Index dimension = 2, bool emptyBins = false);

/// Equal weights on both sides, and these costs.
Problem withCosts(Index rows, Index cols, std::vector<double> costs);

/// Exactly so many iterations, with no early stop.
Options steps(const std::string& method, Index iterations, const Parameters& parameters = {});

/// Row by row.
std::vector<double> dense(const Plan& plan);

/// Row by row, from the definitions and with none of the solver's code.
std::vector<double> costsOf(const Problem& problem);

/// The sum of the absolute differences; infinite if the sizes differ.
double distance(const std::vector<double>& x, const std::vector<double>& y);

/// Whether two runs took the same steps to the same plan and potentials.
bool sameBits(const Result& x, const Result& y);

/// Checks a result from the definitions, with none of the solver's code: the plan is feasible for each
/// point and has the reported objective, and the potentials prove the reported bound. Empty if all of it
/// holds.
QString flawIn(const Problem& problem, const Result& result);

} // namespace otlab::testing
