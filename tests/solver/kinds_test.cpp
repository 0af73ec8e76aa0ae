#include "otlab/barycenter.h"
#include "otlab/distances.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

Problem partial(Problem problem, const std::string& moved)
{
    problem.kind = Kind::Partial;
    problem.set("moved", moved);
    return problem;
}

Problem unbalanced(unsigned seed, Index count, double l1, double l2)
{
    return {.source = cloud(seed, count),
            .target = cloud(seed + 50, count + 7, 2, true),
            .kind = Kind::Unbalanced,
            .sourcePenalty = l1,
            .targetPenalty = l2};
}

} // namespace

class KindsTest : public QObject {
    Q_OBJECT

private slots:
    void spareSupplyStaysWhereItIs()
    {
        Problem problem = withCosts(2, 3, {4, 2, 7, 5, 6, 3});
        problem.source.weights = {350, 600};
        problem.target.weights = {325, 300, 275};
        const Result result = solve(partial(problem, "all"));
        VERIFY_NEAR(result.last.objective, 3000, 1e-9);
        QVERIFY(distance(dense(result.plan), {50, 300, 0, 275, 0, 275}) < 1e-10);
        VERIFY_NEAR(solve(partial(problem, "310")).last.objective, 630, 1e-9);
        VERIFY_CONTAINS(thrown<InputError>([&] { solve(partial(problem, "901")); }),
                        "more than the smaller total, 900");
        VERIFY_CONTAINS(thrown<UsageError>([&] { partial(problem, "120%"); }), "moved is '120%'");
    }

    void anUnlimitedAmountChangesNothing_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<double>("cost");
        for (const double huge : {1e9, 1e15, 1e18, 1e30}) {
            const auto add = [&](const char* title, std::vector<double> a, std::vector<double> b,
                                 const char* moved, double cost) {
                Problem problem = withCosts(2, 3, {4, 6, 9, 1, 2, 3});
                problem.source.weights = std::move(a);
                problem.target.weights = std::move(b);
                QTest::addRow("%s of %g", title, huge) << partial(problem, moved) << cost;
            };
            add("a supply", {huge, 10}, {5, 8, 3}, "all", 49);
            add("two supplies", {huge, huge}, {5, 8, 3}, "all", 30);
            add("a demand", {7, 10}, {5, huge, 3}, "all", 52);
            add("both sides", {huge, 10}, {5, huge, 3}, "12", 25);
        }
    }

    void anUnlimitedAmountChangesNothing()
    {
        QFETCH(Problem, problem);
        QFETCH(double, cost);
        VERIFY_NEAR(solve(problem).last.objective, cost, 1e-12);
        for (const MethodInfo& info : methods()) {
            if (!info.solves(Kind::Partial))
                continue;
            const Result result = solve(problem, {.method = info.id, .stop = {.maxIterations = 2000}});
            QCOMPARE(flawIn(problem, result), "");
            QVERIFY2(result.status == Status::Converged || info.biased || info.id == "bprs", info.id.c_str());
        }
    }

    void aLightPointGetsItsOwnMass()
    {
        Problem problem = withCosts(2, 3, {4, 6, 9, 1, 2, 3});
        problem.source.weights = {1e30, 10};
        problem.target.weights = {5, 1e30, 3};
        for (const Kind kind : {Kind::Plain, Kind::Quadratic, Kind::Partial}) {
            problem.kind = kind;
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(flawIn(problem, result), "");
        }
    }

    /// Two bumps whose tails fall to 1e-50, and moves of at most 12 bins.
    void lightPointsKeepToTheAllowedPairs()
    {
        const auto banded = [](double width) {
            std::vector<double> costs(10'000);
            for (Index k = 0; k < 10'000; ++k)
                costs[k] = std::abs(k / 100 - k % 100) > 12 ? HUGE_VAL : std::pow(k / 100 - k % 100, 2);
            Problem problem = withCosts(100, 100, costs);
            for (Index i = 0; i < 100; ++i) {
                problem.source.weights[i] = std::exp(-std::pow(double(i - 45) / 5, 2));
                problem.target.weights[i] = std::exp(-std::pow(double(i - 50) / width, 2));
            }
            return problem;
        };
        const Result result = solve(banded(5.5));
        QCOMPARE(result.status, Status::Converged);
        QCOMPARE(flawIn(banded(5.5), result), "");
        // The last target wants 1e-29, and the sources within its reach have 3e-31.
        const Result missed = solve(banded(6));
        QCOMPARE(missed.status, Status::Stalled);
        VERIFY_CONTAINS(missed.reason.c_str(), "misses the mass");
    }

    void thePotentialsProveTheBoundBesideAnEmptyPoint()
    {
        for (const Kind kind : {Kind::Partial, Kind::Unbalanced}) {
            Problem problem = withCosts(2, 2, {1, HUGE_VAL, 5, 1});
            problem.source.weights = {1, 0};
            problem.kind = kind;
            QCOMPARE(flawIn(problem, solve(problem)), "");
        }
    }

    void hugeCostsInMostRowsHideNoError()
    {
        std::vector costs(120, 1e20);
        std::ranges::copy(std::array{4, 6, 9, 1, 2, 3}, costs.end() - 6);
        const Result result = solve(partial(withCosts(40, 3, costs), "2"));
        QCOMPARE(result.status, Status::Converged);
        VERIFY_NEAR(result.last.objective, 6, 1e-12);
        VERIFY_NEAR(result.last.lowerBound, 6, 1e-9);
    }

    void anOptimumThatOverflowsIsRefused()
    {
        Problem problem = withCosts(2, 2, {-1, 0, 0, -1});
        problem.kind = Kind::Unbalanced;
        for (const char* id : {"exact", "scaling", "ibpuot", "aibpuot", "mm"}) {
            problem.sourcePenalty = problem.targetPenalty = 1e-4;
            VERIFY_CONTAINS(thrown<InputError>([&] { solve(problem, {id}); }), "a mass of exp(5000)");
            for (const double penalty : {8.4e-4, 1e-3, 1e-2}) { // from just below the limit
                problem.sourcePenalty = problem.targetPenalty = penalty;
                QCOMPARE(flawIn(problem, solve(problem, {.method = id, .stop = {.maxIterations = 300}})), "");
            }
        }
    }

    void exactUnbalancedTakesHugeCosts()
    {
        for (unsigned seed = 0; seed < 12; ++seed) {
            std::vector<double> costs = uniform(seed, 1320, 0, 1.4);
            std::ranges::replace_if(costs, [](double cost) { return cost > 1; }, 1e20);
            Problem problem = withCosts(110, 12, costs);
            problem.source.weights = uniform(seed + 20, 110);
            problem.kind = Kind::Unbalanced;
            problem.absolute = seed % 2 == 1;
            const Result result = solve(problem);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(flawIn(problem, result), "");
        }
    }

    void anglesMayStraddleTheSeam()
    {
        for (unsigned seed = 0; seed < 16; ++seed) {
            const Index dimension = 1 + seed % 2;
            Problem problem{Measure::points(uniform(seed, 150 * dimension, -9, 9), dimension),
                            Measure::points(uniform(seed + 20, 150 * dimension, -9, 9), dimension)};
            const double unwrapped = solve(problem).last.objective;
            problem.set("period", 360.0);
            const Result result =
                solve(problem, {.stop = {.seconds = 20}}); // a fault is not to hang the test
            QCOMPARE(result.status, Status::Converged);
            VERIFY_NEAR(result.last.objective, unwrapped, 1e-9 * unwrapped);
        }
    }

    void nearlyEqualSamplesOnALineAreProved()
    {
        for (const double shift : {1e-5, 1e-8, 1e-12}) {
            Problem problem{cloud(1, 200, 1), cloud(1, 200, 1)};
            for (double& position : problem.target.positions)
                position += shift;
            QCOMPARE(solve(problem).status, Status::Converged);
        }
    }

    void partialTransportTakesNegativeAndForbiddenCosts()
    {
        const Problem problem = withCosts(3, 2, {-5, -4, HUGE_VAL, -3, HUGE_VAL, HUGE_VAL});
        const Result result = solve(partial(problem, "1.5"));
        QCOMPARE(result.status, Status::Converged);
        VERIFY_NEAR(result.last.objective, -6.5, 1e-12);
        VERIFY_CONTAINS(
            thrown<InputError>([] { solve(partial(withCosts(2, 2, {1, HUGE_VAL, 1, HUGE_VAL}), "all")); }),
            "infeasible");
    }

    void everyPlainMethodBracketsAPartialOptimum()
    {
        for (const char* moved : {"all", "40%"}) {
            const Problem problem = partial({cloud(1, 30, 2, true), cloud(2, 40)}, moved);
            const double optimum = solve(problem).last.objective;
            for (const MethodInfo& info : methods()) {
                if (!info.solves(Kind::Plain))
                    continue;
                const Result result = solve(problem, steps(info.id, 20));
                QCOMPARE(flawIn(problem, result), "");
                QVERIFY2(result.last.lowerBound <= optimum + 1e-12 &&
                             optimum <= result.last.objective + 1e-12,
                         info.id.c_str());
            }
        }
    }

    void exactUnbalancedCertifiesAtAnyPenalty()
    {
        const std::array penalties{1e-7, 1e-5, 1e-3, 1.0, 1e7, HUGE_VAL};
        unsigned seed = 0;
        for (const double l1 : penalties) {
            for (const double l2 : penalties) {
                for (const Index count : {20, 150}) {
                    if (std::isinf(l1) && std::isinf(l2))
                        continue;
                    const Problem problem = unbalanced(++seed, count, l1, l2);
                    const Result result = solve(problem);
                    QVERIFY2(result.status == Status::Converged,
                             qPrintable(QString("%1, %2: %3").arg(l1).arg(l2).arg(result.last.gap)));
                    if (l1 < 1e7 && l2 < 1e7) // above that, the checker's own sums lack the digits
                        QCOMPARE(flawIn(problem, result), "");
                }
            }
        }
    }

    void aHeldSideKeepsItsMasses()
    {
        for (const Problem& problem : {unbalanced(1, 40, HUGE_VAL, 0.1), unbalanced(2, 40, 0.1, HUGE_VAL)}) {
            for (const char* id : {"exact", "scaling", "ibpuot", "aibpuot"}) {
                const Result result = solve(problem, {.method = id, .stop = {.tolerance = 1e-3}});
                QVERIFY2(succeeded(result.status), id);
                QCOMPARE(flawIn(problem, result), "");
            }
            VERIFY_CONTAINS(thrown<UsageError>([&] { solve(problem, {"mm"}); }), "finite penalties");
        }
    }

    void aMatchingHasOnePairForEachPoint()
    {
        for (const Index dimension : {1, 2}) {
            for (const Index count : {10, 49, 1000}) {
                const auto equal = [&](unsigned seed, double weight) {
                    return Measure::points(uniform(seed, count * dimension), dimension,
                                           std::vector(count, weight));
                };
                QCOMPARE(solve({equal(1, 1), equal(2, 0.3)}).plan.nonzeros(), count);
            }
        }
    }

    void aBarycenterOnALineIsExact()
    {
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean}) {
            BarycenterProblem problem{.weights = {0.2, 0.5, 0, 0.3}, .metric = metric};
            for (unsigned seed = 1; seed <= 4; ++seed)
                problem.measures.push_back(
                    Measure::histogram(cloud(seed, 40, 1, true).weights, uniform(9, 40)));
            const BarycenterResult exact = barycenter(problem, {"exact"});
            QCOMPARE(exact.status, Status::Converged);
            double total = 0;
            for (std::size_t k = 0; k < problem.measures.size(); ++k)
                total += problem.weights[k] *
                         solve({exact.barycenter, problem.measures[k], metric}).last.objective;
            VERIFY_NEAR(total, exact.last.objective, 1e-13);
            QVERIFY(exact.last.objective <=
                    barycenter(problem, steps("ipot-wb", 300)).last.objective + 1e-13);
        }
    }

    void manyPairsAreSolvedOnceEach()
    {
        DistancesProblem problem{{Measure::histogram({1}, {0}), Measure::histogram({1}, {3}), cloud(1, 3),
                                  Measure::histogram({1}, {7})}};
        std::map<std::pair<Index, Index>, PairResult> found;
        distances(problem, {}, [&](const PairResult& pair) {
            QVERIFY(found.emplace(std::pair(pair.row, pair.col), pair).second);
        });
        QCOMPARE(found.size(), 10);
        QCOMPARE(found.at({1, 3}).value, 4);
        QCOMPARE(found.at({1, 1}).value, 0);
        VERIFY_CONTAINS(found.at({0, 2}).error.c_str(), "dimensional");
        problem.formulation = {.kind = Kind::Unbalanced, .sourcePenalty = 2};
        QVERIFY(!problem.isSymmetric());
    }
};

QTEST_GUILESS_MAIN(KindsTest)
#include "kinds_test.moc"
