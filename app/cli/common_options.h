#pragma once

#include "cli/arguments.h"
#include "core/inputs/problem_files.h"
#include "otlab/solve.h"

/// The groups of options that several commands take.
namespace otlab::cli {

void addReadingOptions(Arguments& arguments);
/// With a `side`, its own options come before the general ones.
io::Reading readingFrom(const Arguments& arguments, const QString& side = {});

void addMethodOptions(Arguments& arguments, const QString& methodHelp);
void addStopOptions(Arguments& arguments);
/// The method, its parameters and the threads.
Options methodFrom(const Arguments& arguments, Options defaults = {});
/// The same, with the stop rules.
Options optionsFrom(const Arguments& arguments, Options defaults = {});

void addCostOptions(Arguments& arguments);
/// The metric and --absolute.
Problem costFormulationFrom(const Arguments& arguments, Problem defaults = {});

/// The same, with --cost and the kinds.
void addFormulationOptions(Arguments& arguments);
/// Without the matrix of --cost, as it reads no file.
Problem formulationFrom(const Arguments& arguments, const Problem& defaults = {});

/// Everything that `solve` and `sweep` share.
class ProblemOptions {
public:
    static void add(Arguments& arguments);

    /// Throws UsageError, and reads no file.
    explicit ProblemOptions(const Arguments& arguments);

    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] Kind kind() const { return setup_.formulation.kind; }
    [[nodiscard]] QStringList inputFiles() const;
    /// Reads the files, and notes unequal totals.
    [[nodiscard]] ReadyProblemPtr load() const;

private:
    [[nodiscard]] ProblemFiles problemFiles() const;

    Setup setup_;
    Options options_;
    QStringList files_;
    QString costFile_;
    bool namesMetric_ = false;
    io::Reading sourceReading_;
    io::Reading targetReading_;
};

/// Tells what was skipped and guessed.
void noteReadings(const std::vector<InputPtr>& inputs);
void noteGeography(const Input& input, const Problem& formulation);

} // namespace otlab::cli
