#include "features/studies/model/procedures.h"

#include "color/transfer.h"
#include "core/storage/json.h"

#include <cmath>
#include <numeric>

namespace otlab {

namespace {

double distance(const std::vector<double>& x, const std::vector<double>& y)
{
    return std::sqrt(std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0, std::plus(),
                                           [](double u, double v) { return (u - v) * (u - v); }));
}

/// How many of the largest entries it takes to hold all but a thousandth of the mass.
double supportOf(const Plan& plan)
{
    std::vector<double> masses;
    plan.forEach([&](const Plan::Entry& entry) { masses.push_back(entry.mass); });
    std::ranges::sort(masses);
    std::partial_sum(masses.begin(), masses.end(), masses.begin());
    return masses.empty() ? 0 : double(masses.end() - std::ranges::upper_bound(masses, 1e-3 * masses.back()));
}

Result measuredSolve(const PreparedProblem& prepared, const Options& options, const Observer& observer,
                     const std::stop_token& stop, Findings& findings)
{
    Result result = prepared.solve(options, observer, stop);
    findings.figures["nonzeros"] = double(result.plan.nonzeros());
    findings.figures["support"] = supportOf(result.plan);
    return result;
}

Result tracedSolve(const PreparedProblem& prepared, const Options& options, const Observer& observer,
                   const std::stop_token& stop, Findings& findings)
{
    const double gamma = std::get<double>(method(options.method).completed(options.parameters).at("epsilon"));
    const QStringList fields{"infeasibility", "bregman_test", "log_ratio_test"};
    findings.traces = {{"infeasibility"}, {"Bregman test"}, {"log-ratio test"}};
    Index next = 1;
    const auto trace = [&](Progress& progress) {
        if (progress.iteration() >= std::min(next, options.stop.maxIterations)) {
            next += 1 + next / 6;
            const AcceptanceTests tests(*prepared.problem(), progress.iterate());
            const std::array values{tests.infeasibility, tests.divergence, gamma * tests.logRatio};
            for (int k = 0; k < 3; ++k) {
                findings.traces[k].x.push_back(double(progress.iteration()));
                findings.traces[k].y.push_back(std::max(values.at(k), 1e-18));
                findings.figures[fields[k]] = values.at(k);
            }
        }
        if (observer)
            observer(progress);
    };
    return prepared.solve(options, trace, stop);
}

Result channelSolve(const PreparedProblem& prepared, const Options& options, const Observer& observer,
                    const std::stop_token& stop, Findings& findings)
{
    Result result = measuredSolve(prepared, options, observer, stop, findings);
    const Problem& problem = *prepared.problem();
    const color::Moves ours = color::movesOf(problem, result.plan);
    const color::Moves exact = color::movesOf(problem, prepared.solve().plan);
    double error = 0;
    for (std::size_t k = 0; k < std::min(ours.to.size(), exact.to.size()); ++k)
        error += exact.masses[k] * std::abs(ours.to[k] - exact.to[k]);
    findings.figures["level_error"] = 255 * error / problem.source.total();
    return result;
}

/// Shows a training to those who watch solves. It has no plan to show.
class TrainingAsSolve final : public Progress {
public:
    explicit TrainingAsSolve(const ProgressOf<std::vector<learning::Fit>>& training) : training_(training) {}

    [[nodiscard]] Index iteration() const override { return training_.iteration(); }
    [[nodiscard]] const std::vector<Record>& history() const override { return training_.history(); }
    [[nodiscard]] Plan iterate() const override { return {}; }
    void certify() override {} // every step has its certificate

private:
    const ProgressOf<std::vector<learning::Fit>>& training_;
};

/// Points in the plane or on a line, or else the first few as images, with each pixel's number beside its
/// value.
Findings::Trace traceOf(const Measure& samples)
{
    constexpr Index mostImages = 25;
    Findings::Trace trace{"samples"};
    for (Index i = 0; i < samples.size() && samples.dimension <= 2; ++i) {
        trace.x.push_back(samples.position(i)[0]);
        trace.y.push_back(samples.position(i)[samples.dimension - 1]);
    }
    for (Index k = 0; k < std::min(mostImages, samples.size()) * samples.dimension && samples.dimension > 2;
         ++k) {
        trace.x.push_back(double(k));
        trace.y.push_back(samples.positions[k]);
    }
    return trace;
}

Procedure trainingBy(const learning::Training& training, bool unrolled)
{
    return [training, unrolled](const PreparedProblem& prepared, Options options, const Observer& observer,
                                const std::stop_token& stop, Findings& findings) {
        const auto relay = [&](const ProgressOf<std::vector<learning::Fit>>& progress) {
            TrainingAsSolve shown(progress);
            if (observer)
                observer(shown);
        };
        const Problem& problem = *prepared.problem();
        if (unrolled)
            options.parameters["gradient"] = "unrolled";
        const learning::Fit fit = learning::train(problem.source, training, {options}, relay, stop).front();
        const Measure samples = fit.generator.sample(problem.source.size(), training.seed);
        findings.figures["spread"] = fit.generator.spreadKept(samples, problem.source);
        findings.traces.push_back(traceOf(samples));
        return Result{static_cast<const Summary&>(fit)};
    };
}

} // namespace

AcceptanceTests::AcceptanceTests(const Problem& problem, const Plan& iterate)
{
    const std::vector<double> a = sharesOf(problem.source);
    const std::vector<double> b = sharesOf(problem.target);
    const std::vector<double> sent = iterate.sent();
    infeasibility = distance(sent, a) + distance(iterate.received(), b);

    // R(X) = diag(x) X diag(y) + r c' / sum(r), where r and c are what the first term lacks.
    std::vector<double> entries(a.size() * b.size());
    std::vector<double> x(a.size());
    std::vector<double> y(b.size());
    PlanRow row;
    for (std::size_t i = 0; i < a.size(); ++i) {
        x[i] = sent[i] > a[i] ? a[i] / sent[i] : 1;
        iterate.row(static_cast<Index>(i), row);
        for (std::size_t k = 0; k < row.targets.size(); ++k) {
            entries[i * b.size() + row.targets[k]] = row.masses[k];
            y[row.targets[k]] += x[i] * row.masses[k];
        }
    }
    std::vector<double> c(b.size());
    for (std::size_t j = 0; j < b.size(); ++j) {
        c[j] = std::max(b[j] - y[j], 0.0);
        y[j] = y[j] > b[j] ? b[j] / y[j] : 1;
    }
    const double lacking = std::max(std::reduce(c.begin(), c.end()), 1e-300);
    for (std::size_t i = 0; i < a.size(); ++i) {
        const double* line = &entries[i * b.size()];
        const double r = std::max(a[i] - x[i] * std::inner_product(y.begin(), y.end(), line, 0.0), 0.0);
        for (std::size_t j = 0; j < b.size(); ++j) {
            const double before = std::max(line[j], 1e-16);
            const double after = std::max(x[i] * line[j] * y[j] + r * c[j] / lacking, 1e-16);
            const double logarithm = std::log1p((after - before) / before);
            divergence += after * logarithm - (after - before);
            logRatio += logarithm * logarithm;
        }
    }
    logRatio = std::sqrt(logRatio);
}

Procedure procedureFor(const QJsonObject& settings, bool keepsPlans)
{
    const QString name = settings["procedure"].toString();
    const Procedure procedure = name == "training"
                                    ? trainingBy(json::training(settings), settings["gradient"] == "unrolled")
                                : name == "tests"    ? tracedSolve
                                : name == "channels" ? Procedure(channelSolve)
                                                     : measuredSolve;
    return [=](const PreparedProblem& prepared, const Options& options, const Observer& observer,
               const std::stop_token& stop, Findings& findings) {
        Result result = procedure(prepared, options, observer, stop, findings);
        return keepsPlans ? result : Result{static_cast<const Summary&>(result)};
    };
}

} // namespace otlab
