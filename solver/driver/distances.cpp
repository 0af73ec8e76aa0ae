#include "otlab/distances.h"

#include "kernels/parallel.h"
#include "otlab/internal/one_certificate.h"

#include <atomic>
#include <cmath>
#include <mutex>

namespace otlab {

namespace {

PairResult solvePair(const DistancesProblem& problem, Index row, Index col, const Options& options,
                     const std::stop_token& stop)
{
    Problem pair = problem.formulation;
    pair.source = problem.rows[row];
    pair.target = (problem.cols.empty() ? problem.rows : problem.cols)[col];
    try {
        if (problem.cols.empty() && row == col && !pair.costs && pair.kind != Kind::Quadratic &&
            !method(options.method).biased) {
            validate(pair);
            return {row, col};
        }
        // Only a method that ends by itself can do without certificates on the way.
        const Result result = method(options.method).id == "exact"
                                  ? solveWithOneCertificate(pair, options, stop)
                                  : solve(pair, options, {}, stop);
        const auto distance = distanceOf(pair, result.last);
        return {row, col, distance ? distance->value : result.last.objective, result.last.gap, result.status};
    } catch (const std::runtime_error& error) {
        return {row, col, NAN, NAN, Status::Diverged, error.what()};
    }
}

} // namespace

bool DistancesProblem::isSymmetric() const
{
    if (!cols.empty() ||
        (formulation.kind == Kind::Unbalanced && formulation.sourcePenalty != formulation.targetPenalty))
        return false;
    const CostMatrix* costs = formulation.costs.get();
    for (Index i = 0; costs && i < costs->rows; ++i) {
        for (Index j = 0; j < i; ++j) {
            if (costs->rows != costs->cols || formulation.cost(i, j) != formulation.cost(j, i))
                return false;
        }
    }
    return true;
}

void distances(const DistancesProblem& problem, const Options& options,
               const std::function<void(const PairResult&)>& report, const std::stop_token& stop)
{
    validate({.source = Measure::histogram({1}),
              .target = Measure::histogram({1}),
              .kind = problem.formulation.kind},
             options);
    static_cast<void>(problem.formulation.settings());
    const Index cols = std::ssize(problem.cols.empty() ? problem.rows : problem.cols);
    const Index count = std::ssize(problem.rows) * cols;
    const bool symmetric = problem.isSymmetric();
    Options alone = options;
    alone.threads = 1;

    const kernels::ThreadLimit limit(options.threads);
    const int lanes = kernels::partsFor(HUGE_VAL);
    std::atomic<Index> next = 0;
    std::mutex reporting;
    kernels::forParts(lanes, lanes, [&](kernels::Part /*lane*/) {
        for (Index k = next++; k < count && !stop.stop_requested(); k = next++) {
            const Index row = k / cols;
            const Index col = k % cols;
            if ((symmetric && row > col) || (problem.wants && !problem.wants(row, col)))
                continue;
            if (const PairResult result = solvePair(problem, row, col, alone, stop);
                result.status != Status::Cancelled) {
                const std::scoped_lock lock(reporting);
                report(result);
            }
        }
    });
}

} // namespace otlab
