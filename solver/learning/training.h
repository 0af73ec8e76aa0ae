#pragma once

#include "learning/generator.h"
#include "otlab/solve.h"

/// Fits a generator to samples by the IPOT paper's algorithm 3.
namespace otlab::learning {

struct Training {
    Index steps = 500;
    Index batch = 128;
    Index hidden = 64;
    Index iterations = 50; ///< of the transport method, at each step
    double rate = 0.01;    ///< Adam's, at the start; it falls to a tenth of that
    Index seed = 1;
};

/// The whole-number settings, with their ranges and their help.
struct CountInfo {
    const char* name;
    const char* label;
    Index Training::* member;
    Index least;
    Index most;
    const char* help;
};

const std::vector<CountInfo>& trainingCounts();

/// `ipot`, `sinkhorn` and `exact`, with defaults that suit a batch.
const std::vector<MethodInfo>& fitMethods();
const MethodInfo& fitMethod(std::string_view id);

/// A generator and how it was trained. The history has each step's loss, with the certificate of
/// that batch's plan. Training has no test of convergence, so at best it ends at its Limit.
struct Fit : Summary {
    Generator generator;
};

/// Throws UsageError.
void validate(const Training& training, const Options& options);

/// Trains a generator by each of the methods in step, from the same start and on the same batches.
/// Points are drawn from `data` by their weights. The progress's history is the first method's.
std::vector<Fit> train(const Measure& data, const Training& training, const std::vector<Options>& methods,
                       const ObserverOf<std::vector<Fit>>& observer = {}, const std::stop_token& stop = {});

} // namespace otlab::learning
