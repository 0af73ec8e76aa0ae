#include "support/checks.h"
#include "support/problems.h"

#include <algorithm>
#include <numeric>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// With equal weights, some permutation is optimal (Birkhoff).
double bestPermutation(const Problem& problem)
{
    std::vector<Index> order(problem.source.size());
    std::iota(order.begin(), order.end(), 0);
    double best = HUGE_VAL;
    do {
        double sum = 0;
        for (Index i = 0; i < std::ssize(order); ++i)
            sum += problem.cost(i, order[i]);
        best = std::min(best, sum);
    } while (std::next_permutation(order.begin(), order.end()));
    return best / double(order.size());
}

Problem byMatrix(Problem problem)
{
    const Index cols = problem.target.size();
    std::vector<double> values(problem.source.size() * cols);
    for (Index k = 0; k < std::ssize(values); ++k)
        values[k] = problem.cost(k / cols, k % cols);
    problem.costs = withCosts(problem.source.size(), cols, values).costs;
    return problem;
}

Measure gridOf(unsigned seed, Index rows, Index cols)
{
    return Measure::grid(cloud(seed, rows * cols, 1, true).weights, rows, cols);
}

} // namespace

class ExactTest : public QObject {
    Q_OBJECT

private slots:
    void latticesAgreeWithTheirCostMatrix()
    {
        for (unsigned seed = 1; seed <= 60; ++seed) {
            // Few, uneven coordinates, so that points coincide and most nodes are empty or tied.
            const Index dimension = 1 + seed % 3;
            const auto snapped = [&](Measure measure) {
                for (double& x : measure.positions)
                    x = std::pow(std::round(x * (2 + seed % 5)), 3) / 7;
                return measure;
            };
            const Problem problem =
                seed % 4 == 0 ? Problem{gridOf(seed, 1 + seed % 7, 9), gridOf(seed + 100, 11, 1 + seed % 5),
                                        Metric::Cityblock}
                              : Problem{snapped(cloud(seed, 70, dimension, seed % 2 == 0)),
                                        snapped(cloud(seed + 100, 45, dimension)), Metric::Cityblock};
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE_LT(result.plan.nonzeros(), problem.source.size() + problem.target.size());
            QCOMPARE(flawIn(problem, result), QString());
            VERIFY_NEAR(result.last.objective, solve(byMatrix(problem)).last.objective, 1e-11);
        }
    }

    void tiesAgreeWithTheirCostMatrix()
    {
        const auto changed = [](unsigned seed, Index count, const auto& change) {
            Measure measure = cloud(seed, count);
            for (Index i = 0; i < count; ++i)
                change(measure.positions[2 * i], measure.positions[2 * i + 1]);
            return measure;
        };
        const auto snap = [](double& x, double& y) { x = std::round(3 * x), y = std::round(3 * y); };
        const auto align = [](double& x, double& y) { y = 2 * x; };
        const auto shift = [](double& x, double& y) { x += 0.7, y += 0.7; };
        for (const Problem& problem :
             {Problem{changed(1, 900, snap), changed(2, 1100, snap)},
              Problem{changed(3, 900, align), changed(4, 1100, align), Metric::Euclidean},
              Problem{cloud(5, 1500), changed(6, 1500, shift), Metric::Cityblock},
              Problem{cloud(7, 4), cloud(8, 5000)}}) {
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(flawIn(problem, result), "");
            VERIFY_NEAR(result.last.objective, solve(byMatrix(problem)).last.objective, 1e-11);
        }
    }

    void matricesAreCoarsenedWhateverTheirOrder()
    {
        for (const auto& [rows, cols] : {std::pair(301, 257), {7, 900}, {900, 2}, {1, 150}, {129, 129}}) {
            for (const Kind kind : {Kind::Plain, Kind::Partial, Kind::Unbalanced, Kind::Quadratic}) {
                const Problem points{
                    .source = cloud(1, rows, 3, rows > 5), .target = cloud(2, cols, 3), .kind = kind};
                const Problem matrix = byMatrix(points);
                const Result result = solve(matrix);
                QCOMPARE(result.status, Status::Converged);
                QCOMPARE(flawIn(matrix, result), "");
                VERIFY_NEAR(result.last.objective / solve(points).last.objective, 1, 2e-9);
            }
        }
    }

    void aLargeMatrixMayHoldNegativeHugeAndForbiddenCosts()
    {
        for (const double odd : {-3.0, 50.0, 1e30, HUGE_VAL}) {
            Problem problem = byMatrix({cloud(1, 200), cloud(2, 230)});
            std::vector<double> values = problem.costs->values;
            for (std::size_t k = 0; k < values.size(); k += 997)
                values[k] = odd;
            problem.costs = withCosts(200, 230, values).costs;
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(flawIn(problem, result), "");
        }
    }

    void sparesSurviveCoarsening()
    {
        // The last is too large to be stored.
        for (const auto& [rows, cols, moved] :
             {std::tuple(300, 420, "all"), {424, 301, "all"}, {333, 320, "40%"}, {5600, 5500, "70%"}}) {
            Problem problem{
                .source = cloud(1, rows, 2, rows < 1000), .target = cloud(2, cols), .kind = Kind::Partial};
            problem.set("moved", moved);
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(flawIn(problem, result), "");
        }
    }

    void aLargeUnbalancedProblemIsGuessedCoarsely()
    {
        const Problem problem{.source = cloud(1, 2400), .target = cloud(2, 2300), .kind = Kind::Unbalanced};
        const Result result = solve(problem);
        QCOMPARE(result.status, Status::Converged);
        QCOMPARE(flawIn(problem, result), "");
    }

    void manyDimensionsAgreeWithTheirCostMatrix()
    {
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock}) {
            const Problem problem{cloud(1, 131, 37), cloud(2, 21, 37, true), metric};
            const Result result = solve(problem);
            const Result expected = solve(byMatrix(problem));
            VERIFY_NEAR(result.last.objective, expected.last.objective, 1e-12);
            VERIFY_NEAR(result.scale, expected.scale, 1e-12);
        }
    }

    void aLongLineFarFromTheOriginIsCertified()
    {
        Measure samples = cloud(1, 200'000, 1);
        for (double& x : samples.positions)
            x = 1.7e9 + std::round(x * 1e5);
        Measure later = samples;
        for (double& x : later.positions)
            x += 60;
        const Result result = solve({samples, later, Metric::Euclidean});
        QCOMPARE(result.status, Status::Converged);
        VERIFY_NEAR(result.last.lowerBound, 60, 1e-8);
    }

    void matchesBruteForce_data()
    {
        QTest::addColumn<double>("low");
        QTest::addColumn<double>("high");
        QTest::addColumn<double>("special"); // every third cost off the diagonal, unless it is NaN
        QTest::newRow("ordinary") << 0.0 << 1.0 << qQNaN();
        QTest::newRow("negative") << -5.0 << -1.0 << qQNaN();
        QTest::newRow("both signs") << -1.0 << 1.0 << qQNaN();
        QTest::newRow("huge") << 1e200 << 1e201 << qQNaN();
        QTest::newRow("tiny") << 1e-200 << 1e-199 << qQNaN();
        QTest::newRow("ties") << 1.0 << 1.0 << 0.0;
        QTest::newRow("prohibitive") << 0.0 << 1.0 << 1e9;
        QTest::newRow("forbidden") << 0.0 << 1.0 << HUGE_VAL;
    }

    void matchesBruteForce()
    {
        QFETCH(double, low);
        QFETCH(double, high);
        QFETCH(double, special);
        for (unsigned seed = 0; seed < 21; ++seed) {
            const Index n = 1 + seed % 7;
            std::vector<double> costs = uniform(seed, n * n, low, high);
            for (Index k = 1; k < n * n && !std::isnan(special); k += 3)
                costs[k] = k % (n + 1) == 0 ? costs[k] : special;
            const Problem problem = withCosts(n, n, costs);
            const Result result = solve(problem);
            QCOMPARE(flawIn(problem, result), "");
            VERIFY_NEAR(result.last.objective, bestPermutation(problem), 1e-9 * std::abs(high));
            QCOMPARE(result.status, Status::Converged);
        }
    }

    void findsKnownOptima_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<double>("optimum");
        const auto line = [](std::vector<double> weights) { return Measure::histogram(std::move(weights)); };
        const Measure corner = Measure::grid({1, 0, 0, 0, 0, 0}, 2, 3);
        const Measure opposite = Measure::grid({0, 0, 0, 0, 0, 1}, 2, 3);
        QTest::newRow("identical") << Problem{line({1, 2, 3}), line({2, 4, 6})} << 0.0;
        QTest::newRow("shifted by two") << Problem{line({1, 3, 0, 0}), line({0, 0, 1, 3})} << 4.0;
        QTest::newRow("one to many") << Problem{line({1}), line({1, 1, 1, 1})} << 3.5;
        QTest::newRow("unsorted") << Problem{Measure::points({5, 1, 3}, 1), Measure::points({2, 6, 4}, 1)}
                                  << 1.0;
        QTest::newRow("grid, squared") << Problem{corner, opposite} << 5.0;
        QTest::newRow("grid, distance") << Problem{corner, opposite, Metric::Euclidean} << std::sqrt(5.0);
        QTest::newRow("grid, city block") << Problem{corner, opposite, Metric::Cityblock} << 3.0;
        QTest::newRow("no costs") << withCosts(2, 3, {0, 0, 0, 0, 0, 0}) << 0.0;

        // A translation is optimal for the squared distance, whatever the weights.
        Measure moved = cloud(1, 600);
        for (double& coordinate : moved.positions)
            coordinate += 0.5;
        QTest::newRow("translated cloud") << Problem{cloud(1, 600), moved} << 0.5;
    }

    void findsKnownOptima()
    {
        QFETCH(Problem, problem);
        QFETCH(double, optimum);
        const Result result = solve(problem);
        QCOMPARE(result.status, Status::Converged);
        QCOMPARE(flawIn(problem, result), "");
        VERIFY_NEAR(result.last.objective, optimum, 1e-11);
    }

    void provesItsAnswer_data()
    {
        QTest::addColumn<Problem>("problem");
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock}) {
            const std::string title(name(metric));
            // Rows of more than 256 columns are searched by boxes.
            for (const int dimension : {1, 2, 5})
                QTest::addRow("%s in %d", title.c_str(), dimension)
                    << Problem{cloud(1, 330, dimension, true), cloud(2, 701, dimension, true), metric};
            QTest::addRow("%s, tall", title.c_str()) << Problem{cloud(3, 900), cloud(4, 7), metric};
            QTest::addRow("%s, grids", title.c_str())
                << Problem{gridOf(5, 20, 23), gridOf(6, 25, 18), metric};
        }
        QTest::newRow("matrix") << withCosts(270, 300, uniform(7, 81000, -1, 1));
    }

    void provesItsAnswer()
    {
        QFETCH(Problem, problem);
        const Result result = solve(problem);
        QCOMPARE(result.status, Status::Converged);
        QCOMPARE(flawIn(problem, result), "");
        VERIFY_NEAR(result.last.lowerBound, result.last.objective, 1e-9 * result.scale);
        QCOMPARE_LT(result.plan.nonzeros(), problem.source.size() + problem.target.size());
    }

    void refusesAnInfeasibleProblem()
    {
        const Problem problem = withCosts(3, 3, {1, HUGE_VAL, HUGE_VAL, 1, HUGE_VAL, HUGE_VAL, 1, 1, 1});
        VERIFY_CONTAINS(thrown<InputError>([&] { solve(problem); }), "infeasible");
    }
};

QTEST_APPLESS_MAIN(ExactTest)
#include "exact_test.moc"
