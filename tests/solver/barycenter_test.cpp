#include "otlab/barycenter.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

std::vector<double> withEmptyBins(unsigned seed, Index count)
{
    std::vector<double> weights = uniform(seed, count, -0.4, 1);
    for (double& weight : weights)
        weight = std::max(weight, 0.0);
    return weights;
}

/// For two measures, each pair of points meets where that is cheapest, so it is one transport problem.
double optimumOfTwo(const BarycenterProblem& problem)
{
    Problem pair{problem.measures[0], problem.measures[1], problem.metric};
    const Index size = pair.source.size();
    CostMatrix costs{size, size, std::vector<double>(size * size, HUGE_VAL)};
    for (Index k = 0; k < size * size; ++k) {
        for (Index at = 0; at < size; ++at)
            costs.values[k] = std::min(costs.values[k], problem.weights[0] * pair.cost(k / size, at) +
                                                            problem.weights[1] * pair.cost(at, k % size));
    }
    pair.costs = std::make_shared<CostMatrix>(costs);
    return solve(pair).last.objective;
}

/// Checks a result from the definitions. The weights must add up to 1.
void verifyCertificate(const BarycenterProblem& problem, const BarycenterResult& result)
{
    const Problem geometry{problem.measures[0], problem.measures[0], problem.metric};
    const Index size = geometry.source.size();
    double objective = 0;
    double bound = 0;
    std::vector<double> balance(size);
    for (std::size_t k = 0; k < problem.measures.size(); ++k) {
        const double weight = problem.weights[k];
        std::vector<double> sent(size);
        std::vector<double> received(size);
        result.plans[k].forEach([&](const Plan::Entry& entry) {
            sent[entry.source] += entry.mass;
            received[entry.target] += entry.mass * problem.measures[k].total();
            objective += weight * entry.mass * geometry.cost(entry.source, entry.target);
        });
        VERIFY_NEAR(distance(sent, result.barycenter.weights), 0, 1e-9);
        VERIFY_NEAR(distance(received, problem.measures[k].weights), 0, 1e-9 * problem.measures[k].total());
        for (Index j = 0; j < size; ++j) {
            double g = HUGE_VAL;
            for (Index i = 0; i < size; ++i)
                g = std::min(g, geometry.cost(i, j) - result.potentials[k][i]);
            bound += weight * g * problem.measures[k].weights[j] / problem.measures[k].total();
            balance[j] += weight * result.potentials[k][j];
        }
    }
    VERIFY_NEAR(result.barycenter.total(), 1, 1e-12);
    VERIFY_NEAR(distance(balance, std::vector<double>(size)), 0, 1e-9 * result.scale);
    VERIFY_NEAR(objective, result.last.objective, 1e-9 * result.scale);
    VERIFY_NEAR(bound, result.last.lowerBound, 1e-9 * result.scale);
}

} // namespace

class BarycenterTest : public QObject {
    Q_OBJECT

private slots:
    void convergesToTheOptimum_data()
    {
        QTest::addColumn<bool>("grids");
        QTest::addColumn<int>("metric");
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock}) {
            for (const bool grids : {false, true})
                QTest::addRow("%s, %s", grids ? "grids" : "histograms", std::string(name(metric)).c_str())
                    << grids << static_cast<int>(metric);
        }
    }

    void convergesToTheOptimum()
    {
        QFETCH(bool, grids);
        QFETCH(int, metric);
        BarycenterProblem problem{.weights = {0.3, 0.7}, .metric = static_cast<Metric>(metric)};
        for (const unsigned seed : {1, 2})
            problem.measures.push_back(grids ? Measure::grid(withEmptyBins(seed, 54), 6, 9)
                                             : Measure::histogram(withEmptyBins(seed, 30)));
        // Where the cost is not strictly convex, the method itself can circle at its default.
        const double beta = problem.metric == Metric::SquaredEuclidean ? 0.01 : 0.1;
        const BarycenterResult result = barycenter(problem, {"ipot-wb", {{"beta", beta}}});
        QCOMPARE(result.status, Status::Converged);
        verifyCertificate(problem, result);
        const double optimum = optimumOfTwo(problem);
        QVERIFY(result.last.lowerBound <= optimum * (1 + 1e-12) &&
                optimum <= result.last.objective * (1 + 1e-12));
        VERIFY_NEAR(result.last.objective, optimum, 1.01e-4 * optimum);
    }

    void isCertifiedAtAnyWeightAndAnyStep_data()
    {
        QTest::addColumn<QString>("method");
        QTest::addColumn<double>("weight");
        QTest::addColumn<int>("iterations");
        for (const char* method : {"ipot-wb", "entropic"}) {
            for (const double weight : {1e30, 1.0, 1e-3, 1e-6}) {
                for (const int iterations : {1, 60})
                    QTest::addRow("%s %g %d", method, weight, iterations) << method << weight << iterations;
            }
        }
    }

    void isCertifiedAtAnyWeightAndAnyStep()
    {
        QFETCH(QString, method);
        QFETCH(double, weight);
        QFETCH(int, iterations);
        BarycenterProblem problem{.weights = {0.5, 0, 0.2, 0.3}};
        for (const unsigned seed : {3, 4, 5, 6})
            problem.measures.push_back(Measure::grid(withEmptyBins(seed, 70), 10, 7));
        const BarycenterResult result =
            barycenter(problem, steps(method.toStdString(), iterations,
                                      {{method == "entropic" ? "epsilon" : "beta", weight}}));
        QCOMPARE(result.status, Status::Limit);
        verifyCertificate(problem, result);
    }

    void entropicSettlesOnABlur()
    {
        const BarycenterProblem ends{
            {Measure::histogram({1, 0, 0, 0, 0}), Measure::histogram({0, 0, 0, 0, 1})}};
        QCOMPARE_GT(barycenter(ends).barycenter.weights[2], 0.999);
        const BarycenterResult blurred = barycenter(ends, {"entropic", {{"epsilon", 0.1}}});
        QCOMPARE(blurred.status, Status::Settled);
        // q is proportional to exp(-(x^2 + (4 - x)^2) / (2 epsilon scale)), with a scale of 16.
        VERIFY_NEAR(blurred.barycenter.weights[1] / blurred.barycenter.weights[2], std::exp(-1 / 1.6), 1e-9);
    }

    void anOptimumOfZeroConverges()
    {
        const Measure first = Measure::histogram(withEmptyBins(1, 20));
        const BarycenterResult result =
            barycenter({{first, Measure::histogram(withEmptyBins(2, 20))}, {2, 0}});
        QCOMPARE(result.status, Status::Converged);
        VERIFY_NEAR(result.barycenter.weights[0], first.weights[0] / first.total(), 1e-8);
    }

    void aStopKeepsTheBestSoFar()
    {
        const BarycenterProblem problem{
            {Measure::histogram(uniform(1, 40)), Measure::histogram(uniform(2, 40))}, {0.5, 0.5}};
        std::stop_source stop;
        const auto stopSoon = [&](const ProgressOf<std::vector<double>>& progress) {
            if (progress.iteration() == 5 && progress.iterate().size() == 40)
                stop.request_stop();
        };
        const BarycenterResult result =
            barycenter(problem, steps("ipot-wb", 1000), stopSoon, stop.get_token());
        QCOMPARE(result.status, Status::Cancelled);
        QCOMPARE(result.last.iteration, 5);
        verifyCertificate(problem, result);
    }

    void faultsAreNamed()
    {
        const Measure two = Measure::histogram({1, 2});
        VERIFY_CONTAINS(
            thrown<InputError>([&] { barycenter({{two, two}}, {.parameters = {{"beta", 1e-20}}}); }),
            "use a larger beta");
        VERIFY_CONTAINS(thrown<UsageError>([&] { barycenter({{two}}); }), "two or more");
        VERIFY_CONTAINS(thrown<UsageError>([&] { barycenter({{two, two}, {1, -1}}); }), "weights is -1");
        VERIFY_CONTAINS(thrown<UsageError>([&] { barycenter({{two, two}, {0, 0}}); }), "all 0");
        VERIFY_CONTAINS(thrown<UsageError>([&] { barycenter({{two, two}}, {"ipot"}); }), "ipot-wb, entropic");
        VERIFY_CONTAINS(thrown<InputError>([&] { barycenter({{two, Measure::histogram({1, 2, 3})}}); }),
                        "measure 2 is a histogram of 3 bins");
        VERIFY_CONTAINS(thrown<InputError>([&] { barycenter({{two, Measure::histogram({1, 2}, {0, 5})}}); }),
                        "other positions");
    }
};

QTEST_GUILESS_MAIN(BarycenterTest)
#include "barycenter_test.moc"
