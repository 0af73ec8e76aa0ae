#pragma once

#include "otlab/solve.h"

namespace otlab {

/// Transport between each of some measures and each of some others.
struct DistancesProblem {
    std::vector<Measure> rows;
    std::vector<Measure> cols; ///< if there are none, the rows are compared with each other
    Problem formulation;       ///< its own measures are not used
    /// Whether the pair (row, col) is wanted. If empty, all are.
    std::function<bool(Index, Index)> wants;

    /// Whether (col, row) has the answer of (row, col). Only pairs with row <= col are then solved.
    [[nodiscard]] bool isSymmetric() const;
};

struct PairResult {
    Index row = 0;
    Index col = 0;
    double value = 0; ///< the distance, or the objective where there is none; NaN after an error
    double gap = 0;
    Status status = Status::Converged;
    std::string error; ///< why the pair could not be solved, or empty
};

/// Solves the pairs side by side, each on one thread. `report` is called from any of the threads, one
/// call at a time. After a stop, pairs that are unfinished are not reported. Throws UsageError.
void distances(const DistancesProblem& problem, const Options& options,
               const std::function<void(const PairResult&)>& report, const std::stop_token& stop = {});

} // namespace otlab
