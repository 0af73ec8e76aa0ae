#include "support/checks.h"
#include "support/problems.h"

#include <algorithm>
#include <numbers>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// Algorithm 1 of Xie et al. with one inner update, on whole matrices.
std::vector<double> denseIpot(const Problem& problem, double beta, int iterations)
{
    const Index m = problem.source.size();
    const Index n = problem.target.size();
    const double sourceTotal = problem.source.total();
    const double targetTotal = problem.target.total();
    std::vector<double> x(m * n);
    std::vector<double> kernel(m * n);
    for (Index k = 0; k < m * n; ++k) {
        x[k] = problem.source.weights[k / n] * problem.target.weights[k % n] / (sourceTotal * targetTotal);
        kernel[k] = std::exp(-problem.cost(k / n, k % n) / beta);
    }
    std::vector<double> v(n, 1);
    for (int step = 0; step < iterations; ++step) {
        std::vector<double> columnSums(n);
        for (Index i = 0; i < m; ++i) {
            double sum = 0;
            for (Index j = 0; j < n; ++j)
                sum += (x[i * n + j] *= kernel[i * n + j]) * v[j];
            for (Index j = 0; j < n; ++j)
                columnSums[j] += x[i * n + j] *= problem.source.weights[i] / sourceTotal / sum;
        }
        for (Index j = 0; j < n; ++j)
            v[j] = problem.target.weights[j] / targetTotal / columnSums[j];
        for (Index k = 0; k < m * n; ++k)
            x[k] *= v[k % n];
    }
    return x;
}

/// The one-dimensional example of the IBPUOT paper.
Problem unbalancedExample()
{
    const auto density = [](double x, double mean, double variance) {
        return std::exp(-(x - mean) * (x - mean) / (2 * variance)) /
               std::sqrt(2 * std::numbers::pi * variance);
    };
    std::vector<double> a;
    std::vector<double> b;
    for (int x = 1; x <= 100; ++x) {
        a.push_back(density(x, 20, 5) + density(x, 50, 9));
        b.push_back(density(x, 60, 10));
    }
    return {.source = Measure::histogram(a), .target = Measure::histogram(b), .kind = Kind::Unbalanced};
}

Parameters weightsOf(const MethodInfo& info, double weight)
{
    Parameters parameters;
    for (const ParameterInfo& parameter : info.parameters) {
        if (parameter.type == ParameterInfo::Type::Weight)
            parameters[parameter.name] = weight;
    }
    return parameters;
}

} // namespace

class MethodsTest : public QObject {
    Q_OBJECT

private slots:
    void ipotKeepsItsLastDigits()
    {
        const auto bump = [](double center) {
            std::vector<double> weights(60);
            for (std::size_t k = 0; k < weights.size(); ++k)
                weights[k] = 0.01 + std::exp(-std::pow((double(k) - center) / 7, 2));
            return Measure::histogram(weights);
        };
        const Problem problem{bump(17), bump(38), Metric::Euclidean};
        const Result result =
            solve(problem, {"ipot", {{"beta", 0.01}}, {.tolerance = 0, .maxIterations = 20'000}});
        QCOMPARE_LT(result.last.marginalError.value_or(1), 1e-13);
        VERIFY_NEAR(result.last.objective, solve(problem).last.objective, 1e-12);
    }

    void anEarlyQuadraticBoundIsUseful()
    {
        const Problem problem{.source = Measure::histogram(uniform(1, 80)),
                              .target = Measure::histogram(uniform(2, 80), uniform(3, 80, 10, 99)),
                              .kind = Kind::Quadratic,
                              .nu = 0.001};
        const double optimum = solve(problem).last.objective;
        const double bound =
            solve(problem, {"ibpgm", {{"lambda", 1.0}}, {.maxIterations = 100}}).last.lowerBound;
        QVERIFY(bound > 0.5 * optimum && bound <= optimum);
    }

    void innerRecordsChangeNoStep()
    {
        const Problem problem{Measure::histogram(uniform(1, 30)), Measure::histogram(uniform(2, 30))};
        Options options{"ieppa", {{"upsilon", 1e-4}}, {.tolerance = 0, .maxIterations = 5}};
        const Result bare = solve(problem, options);
        options.recordsInnerSteps = true;
        const Result followed = solve(problem, options);
        QCOMPARE(followed.last.objective, bare.last.objective);
        QCOMPARE_GT(followed.history.size(), 2 * bare.history.size());
        QVERIFY(std::ranges::is_sorted(followed.history, {}, &Record::innerIterations));
    }

    void theReasonQuotesTheGapThatIsReported()
    {
        for (unsigned seed = 1; seed < 9; ++seed) {
            const Result result =
                solve({Measure::histogram(uniform(seed, 30)), Measure::histogram(uniform(seed + 9, 30))},
                      {"ipot", {{"beta", 0.003}}});
            if (result.status == Status::Converged)
                VERIFY_NEAR(std::stod(result.reason.substr(result.reason.rfind(' '))), result.last.gap,
                            0.06 * result.last.gap);
        }
    }

    void wildPotentialsStillGiveASoundBound()
    {
        // Burg's kernel has potentials of the order of 1/mass.
        const Problem problem{Measure::histogram({1, 1e-20, 1e-45}), Measure::histogram({1e-30, 1e-10, 1})};
        QCOMPARE(flawIn(problem, solve(problem, steps("bdrs", 20, {{"kernel", "burg"}}))), QString());
    }

    void bracketTheOptimum_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<Options>("options");
        for (const MethodInfo& info : methods()) {
            for (const Kind kind : info.kinds) {
                const auto add = [&](const std::string& title, Problem problem,
                                     const Parameters& parameters = {}) {
                    problem.kind = kind;
                    Options options = steps(info.id, 40, parameters);
                    options.stop.maxInnerIterations = 2000;
                    QTest::newRow((info.id + ", " + std::string(name(kind)) + ", " + title).c_str())
                        << problem << options;
                };
                const Problem small{cloud(1, 23, 2, true), cloud(2, 37, 2, true)};
                add("empty bins", small);
                add("small weights", small, weightsOf(info, 1e-5));
                add("one source", {cloud(3, 1), cloud(4, 9)});
                add("negative costs", withCosts(12, 7, uniform(5, 84, -1, 1)));
                add("wide, distance", {cloud(6, 15, 3), cloud(7, 300, 3), Metric::Euclidean});
                add("tall, city block", {cloud(8, 300), cloud(9, 15), Metric::Cityblock});
                add("grids", {Measure::grid(cloud(10, 42, 1, true).weights, 6, 7),
                              Measure::grid(uniform(11, 40), 8, 5)});
                for (const ParameterInfo& parameter : info.parameters) {
                    for (const std::string& choice : parameter.choices)
                        add(parameter.name + "=" + choice, small, {{parameter.name, choice}});
                }
            }
        }
    }

    void bracketTheOptimum()
    {
        QFETCH(Problem, problem);
        QFETCH(Options, options);
        const Result exact = solve(problem);
        QCOMPARE(exact.status, Status::Converged);
        const Result result = solve(problem, options);
        QCOMPARE(flawIn(problem, result), "");
        QVERIFY2(result.status != Status::Diverged || options.method == "bprs", result.reason.c_str());
        QVERIFY(!result.history.empty());
        for (const Record& record : result.history) {
            QCOMPARE_LE(record.lowerBound, exact.last.objective + 1e-10 * exact.scale);
            QCOMPARE_GE(record.objective, exact.last.lowerBound - 1e-10 * exact.scale);
        }
    }

    /// A bracket alone would also hold for a method that never moves.
    void converge_data()
    {
        QTest::addColumn<QString>("id");
        for (const MethodInfo& info : methods()) {
            if (info.id != "bprs") // it has no guarantee
                QTest::newRow(info.id.c_str()) << QString::fromStdString(info.id);
        }
    }

    void converge()
    {
        QFETCH(QString, id);
        const MethodInfo& info = method(id.toStdString());
        const Problem problem{.source = cloud(1, 20), .target = cloud(2, 26), .kind = info.kinds.front()};
        const Result result = solve(problem, {.method = info.id, .stop = {.tolerance = 1e-3}});
        QVERIFY2(succeeded(result.status), result.reason.c_str());
        QCOMPARE(flawIn(problem, result), "");
        if (!info.biased)
            QCOMPARE_LE(result.last.gap, 1e-3);
    }

    void surviveTinyWeights_data()
    {
        QTest::addColumn<Options>("options");
        QTest::addColumn<Metric>("metric");
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock}) {
            for (const double weight : {1e-4, 1e-9}) {
                QTest::addRow("ipot %g, metric %d", weight, int(metric))
                    << steps("ipot", 100, {{"beta", weight}}) << metric;
                QTest::addRow("sinkhorn %g, metric %d", weight, int(metric))
                    << steps("sinkhorn", 100, {{"epsilon", weight}}) << metric;
            }
        }
    }

    void surviveTinyWeights()
    {
        QFETCH(Options, options);
        QFETCH(Metric, metric);
        const Problem problem{cloud(1, 270), cloud(2, 310), metric};
        const Result result = solve(problem, options);
        QCOMPARE(result.status, Status::Limit);
        QCOMPARE(flawIn(problem, result), "");
        const std::vector<double> received = result.iterate.received();
        for (Index j = 0; j < problem.target.size(); ++j)
            VERIFY_NEAR(received[j] * problem.target.total(), problem.target.weights[j], 1e-3);
    }

    void sparseIpotIsTheDenseAlgorithm()
    {
        const Problem problem{.source = cloud(1, 60), .target = cloud(2, 300), .absolute = true};
        for (const int iterations : {1, 10, 400}) {
            const Result result = solve(problem, steps("ipot", iterations, {{"beta", 0.2}}));
            QCOMPARE_LT(distance(dense(result.iterate), denseIpot(problem, 0.2, iterations)), 1e-9);
        }
    }

    void ipotOnGridsIsIpotOnTheirPoints()
    {
        const Problem grids{Measure::grid(cloud(1, 360, 1, true).weights, 18, 20),
                            Measure::grid(uniform(2, 357), 21, 17)};
        const auto asPoints = [](const Measure& grid) {
            return Measure::points(grid.positions, 2, grid.weights);
        };
        const Problem clouds{asPoints(grids.source), asPoints(grids.target)};
        for (const Index iterations : {3, 150}) {
            const Options options = steps("ipot", iterations);
            QCOMPARE_LT(distance(dense(solve(grids, options).iterate), dense(solve(clouds, options).iterate)),
                        1e-9);
        }
    }

    void entropicBdrsIsIpot()
    {
        const Problem problem{cloud(1, 30), cloud(2, 41)};
        const Result bdrs = solve(problem, steps("bdrs", 50, {{"eta", 0.1}, {"kernel", "entropy"}}));
        const Result ipot = solve(problem, steps("ipot", 50, {{"beta", 0.1}}));
        QCOMPARE_LT(distance(dense(bdrs.iterate), dense(ipot.iterate)), 1e-9);
    }

    void inertiaCutsOuterIterations()
    {
        const Problem problem{cloud(1, 60, 3), cloud(2, 60, 3)};
        const Result plain = solve(problem, {"ieppa", {{"p", 2.1}}, {.kkt = 1e-5}});
        const Result inertial = solve(problem, {"v-ieppa", {{"p", 2.1}}, {.kkt = 1e-5}});
        QCOMPARE(plain.status, Status::Converged);
        QCOMPARE(inertial.status, Status::Converged);
        QCOMPARE_LT(2 * inertial.last.iteration, plain.last.iteration);
    }

    void bprsAdmitsItsFailure()
    {
        const Problem problem{cloud(1, 30), cloud(2, 30)};
        const Result result = solve(problem, {"bprs", {{"eta", 0.01}}, {.maxIterations = 12000}});
        QVERIFY2(!succeeded(result.status), result.reason.c_str());
        QCOMPARE(flawIn(problem, result), "");
    }

    /// It need not converge, but it must get well below the plan a b' that it starts from.
    void bprsMakesProgress()
    {
        const Problem problem{cloud(1, 20), cloud(2, 26)};
        double start = 0;
        for (Index i = 0; i < 20; ++i) {
            for (Index j = 0; j < 26; ++j)
                start += problem.source.weights[i] * problem.target.weights[j] * problem.cost(i, j);
        }
        start /= problem.source.total() * problem.target.total();
        const double optimum = solve(problem).last.objective;
        const Result result = solve(problem, steps("bprs", 300, {{"eta", 1.0}}));
        QCOMPARE(flawIn(problem, result), "");
        QCOMPARE_LT(result.last.objective - optimum, 0.1 * (start - optimum));
    }

    void aThousandPointsASide()
    {
        const Problem problem{cloud(1, 1000), cloud(2, 1003)};
        const Result exact = solve(problem);
        QCOMPARE(exact.status, Status::Converged);
        QCOMPARE(flawIn(problem, exact), "");
        QCOMPARE_LE(exact.last.gap, 1e-9);
        QCOMPARE_LT(exact.plan.nonzeros(), 2003);

        const Result ipot = solve(problem, {"ipot", {}, {.tolerance = 0.05}});
        QCOMPARE(ipot.status, Status::Converged);
        QCOMPARE(flawIn(problem, ipot), "");
        VERIFY_NEAR(ipot.last.objective, exact.last.objective, 0.05 * ipot.last.objective);
    }

    void otherKindsApproachPlainTransport()
    {
        Problem problem{Measure::points(uniform(1, 60), 2, std::vector<double>(30, 1.0 / 30)),
                        Measure::points(uniform(2, 80), 2, std::vector<double>(40, 1.0 / 40))};
        const double plain = solve(problem).last.objective;
        problem.kind = Kind::Unbalanced;
        problem.sourcePenalty = problem.targetPenalty = 1e4;
        const double relaxed = solve(problem).last.objective;
        QCOMPARE_LT(relaxed, plain);
        VERIFY_NEAR(relaxed, plain, 1e-4 * plain);

        problem.kind = Kind::Quadratic;
        problem.nu = 1e-5;
        const double regularized = solve(problem).last.objective;
        QCOMPARE_GT(regularized, plain);
        VERIFY_NEAR(regularized, plain, 1e-4 * plain);
    }

    void exactSolvesTheUnbalancedExample()
    {
        const Result result = solve(unbalancedExample());
        QCOMPARE(result.status, Status::Converged);
        VERIFY_NEAR(result.last.objective / result.scale, 0.277969710782067, 1e-10);
        QCOMPARE_LT(result.last.iteration, 100); // bins of next to no mass must not keep it cycling
    }
};

QTEST_APPLESS_MAIN(MethodsTest)
#include "methods_test.moc"
