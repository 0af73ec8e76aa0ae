#include "io/result_writer.h"

#include "io/csv_writer.h"
#include "io/files.h"
#include "io/matlab.h"
#include "io/npy.h"
#include "io/zip.h"

#include <QIODevice>

namespace otlab::io {

namespace {

std::string_view labelOf(const Measure& measure, Index i)
{
    return measure.labels.empty() ? std::string_view() : measure.labels[i];
}

bool hasLabels(const Problem& problem)
{
    return !problem.source.labels.empty() || !problem.target.labels.empty();
}

void writeCsvPlan(QIODevice& file, const Plan& plan, const Problem& problem, const std::stop_token& stop)
{
    CsvWriter csv(file);
    const bool labeled = hasLabels(problem);
    if (labeled)
        csv.row("source", "target", "mass", "source_label", "target_label");
    else
        csv.row("source", "target", "mass");
    plan.forEach([&](const Plan::Entry& entry) {
        obey(stop);
        if (labeled)
            csv.row(entry.source, entry.target, entry.mass, labelOf(problem.source, entry.source),
                    labelOf(problem.target, entry.target));
        else
            csv.row(entry.source, entry.target, entry.mass);
    });
}

void writeDensePlan(QIODevice& file, const Plan& plan, const std::stop_token& stop)
{
    file.write(npyHeader("<f8", {plan.rows(), plan.cols()}));
    PlanRow entries;
    std::vector<double> dense;
    for (Index i = 0; i < plan.rows(); ++i) {
        obey(stop);
        plan.row(i, entries);
        dense.assign(plan.cols(), 0);
        for (std::size_t k = 0; k < entries.targets.size(); ++k)
            dense[entries.targets[k]] = entries.masses[k];
        if (file.write(rawBytes<double>(dense)) < 0)
            return;
    }
}

void writeMatrixMarket(QIODevice& file, const Plan& plan, const std::stop_token& stop)
{
    file.write("%%MatrixMarket matrix coordinate real general\n");
    CsvWriter lines(file, ' ');
    lines.row(plan.rows(), plan.cols(), plan.nonzeros());
    plan.forEach([&](const Plan::Entry& entry) {
        obey(stop);
        lines.row(entry.source + 1, entry.target + 1, entry.mass);
    });
}

QByteArray scipyArchiveOf(const Plan& plan, const std::stop_token& stop)
{
    std::vector<Index> rows;
    std::vector<Index> cols;
    std::vector<double> masses;
    plan.forEach([&](const Plan::Entry& entry) {
        obey(stop);
        rows.push_back(entry.source);
        cols.push_back(entry.target);
        masses.push_back(entry.mass);
    });
    const auto integers = [](const std::vector<Index>& values) {
        return npyHeader("<i8", {std::ssize(values)}) + rawBytes<Index>(values);
    };
    return zipOf({{"format.npy", npyHeader("|S3", {}) + "coo"},
                  {"shape.npy", integers({plan.rows(), plan.cols()})},
                  {"row.npy", integers(rows)},
                  {"col.npy", integers(cols)},
                  {"data.npy", npyOf(masses, {std::ssize(masses)})}});
}

} // namespace

const QStringList& planSuffixes()
{
    static const QStringList suffixes{"csv", "npy", "npz", "mtx", "mat"};
    return suffixes;
}

void writePlan(const QString& path, const Plan& plan, const Problem& problem, const std::stop_token& stop)
{
    requireSuffix(path, planSuffixes());
    writeFile(path, [&](QIODevice& file) {
        const QString suffix = suffixOf(path);
        if (suffix == "csv")
            writeCsvPlan(file, plan, problem, stop);
        else if (suffix == "npy")
            writeDensePlan(file, plan, stop);
        else if (suffix == "mtx")
            writeMatrixMarket(file, plan, stop);
        else
            file.write(suffix == "npz" ? scipyArchiveOf(plan, stop) : matOf(plan));
    });
}

void writePotentials(const QString& path, const Result& result, const Problem& problem)
{
    writeFile(path, [&](QIODevice& file) {
        CsvWriter csv(file);
        const auto row = [&](const char* side, const auto& index, const auto& potential,
                             std::string_view label) {
            if (hasLabels(problem))
                csv.row(side, index, potential, label);
            else
                csv.row(side, index, potential);
        };
        row("side", "index", "potential", "label");
        for (Index i = 0; i < problem.source.size(); ++i)
            row("source", i, result.sourcePotentials[i], labelOf(problem.source, i));
        for (Index j = 0; j < problem.target.size(); ++j)
            row("target", j, result.targetPotentials[j], labelOf(problem.target, j));
    });
}

void writeHistory(const QString& path, const std::vector<Record>& history)
{
    writeFile(path, [&](QIODevice& file) {
        CsvWriter csv(file);
        csv.row("iteration", "inner_iterations", "seconds", "objective", "lower_bound", "gap",
                "marginal_error", "kkt");
        for (const Record& r : history)
            csv.row(r.iteration, r.innerIterations, r.seconds, r.objective, r.lowerBound, r.gap,
                    r.marginalError, r.kkt);
    });
}

} // namespace otlab::io
