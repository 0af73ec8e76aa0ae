#include "costs/slack_search.h"
#include "driver/prepared.h"
#include "exact/exact.h"
#include "support/checks.h"
#include "support/problems.h"

#include <algorithm>
#include <atomic>

using namespace otlab;
using namespace otlab::testing;

namespace {

Problem sample(Index dimension = 2, Kind kind = Kind::Plain)
{
    return {.source = cloud(1, 140, dimension, true), .target = cloud(2, 150, dimension, true), .kind = kind};
}

/// In so many dimensions, preparing stores the costs, which is the part that a stop cuts short.
constexpr Index manyAxes = 12;

const Cost* costOf(const PreparedProblem& prepared)
{
    return prepared.data().instance()->cost.get();
}

/// Squared distance on a torus of side 1, for which every shortcut of a formula would be wrong.
class Periodic final : public GroundCost {
public:
    [[nodiscard]] double between(const double* p, const double* q, Index dimension) const override
    {
        double sum = 0;
        for (Index k = 0; k < dimension; ++k)
            sum += std::pow(std::remainder(p[k] - q[k], 1.0), 2);
        return sum;
    }
};

/// The problem's points under the periodic cost, in the solver's order.
Geometry onTorus(const Problem& problem)
{
    Geometry geometry(problem);
    geometry.cost = std::make_shared<Cost>(geometry.cost->sources(), geometry.cost->targets(),
                                           std::make_shared<Periodic>());
    return geometry;
}

Problem withPeriodicMatrix(Problem problem)
{
    CostMatrix costs{problem.source.size(), problem.target.size()};
    for (Index i = 0; i < costs.rows; ++i) {
        for (Index j = 0; j < costs.cols; ++j)
            costs.values.push_back(Periodic().between(problem.source.position(i), problem.target.position(j),
                                                      problem.source.dimension));
    }
    problem.costs = std::make_shared<CostMatrix>(std::move(costs));
    return problem;
}

} // namespace

class PreparedTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheBitsOfSolve()
    {
        for (const Problem& problem : {sample(), sample(manyAxes), withCosts(12, 7, uniform(5, 84, -1, 1))}) {
            const PreparedProblem prepared(problem);
            for (const Options& options : {Options{}, steps("ipot", 40), steps("ahpe", 3), Options{}})
                QVERIFY2(sameBits(prepared.solve(options), solve(problem, options)), options.method.c_str());
        }
    }

    void runsAndKindsShareOneCost()
    {
        const PreparedProblem plain(sample(manyAxes));
        const CostPtr cost = plain.data().instance()->cost;
        const long holders = cost.use_count();
        const Result first = plain.solve();
        const Result second = plain.solve();
        QCOMPARE_GT(cost.use_count(), holders); // their plans hold this cost, and no copy of it
        QCOMPARE(costOf(plain), cost.get());
        for (const Kind kind : {Kind::Quadratic, Kind::Unbalanced}) {
            const PreparedProblem other(sample(manyAxes, kind), &plain);
            QCOMPARE(costOf(other), cost.get());
            QVERIFY(sameBits(other.solve(), solve(sample(manyAxes, kind))));
        }
    }

    void aProblemThatIsNotAlikeSharesNothing()
    {
        const PreparedProblem first(sample());
        std::vector others(4, sample());
        others[0].metric = Metric::Cityblock;
        others[1].target.positions[0] += 0.5;
        others[2].source.weights[1] = 1; // it was empty
        others[3] = withPeriodicMatrix(sample());
        for (const Problem& problem : others) {
            const PreparedProblem other(problem, &first);
            QVERIFY(costOf(first) != costOf(other));
            QVERIFY(sameBits(other.solve(), solve(problem)));
        }
    }

    void aStopBeforePreparationLeavesAProofAndNoTrace()
    {
        std::stop_source stop;
        stop.request_stop();
        for (const Kind kind : {Kind::Plain, Kind::Quadratic, Kind::Unbalanced}) {
            const Problem problem = sample(manyAxes, kind);
            const PreparedProblem prepared(problem);
            const Result stopped = prepared.solve({}, {}, stop.get_token());
            QCOMPARE(stopped.status, Status::Cancelled);
            QCOMPARE(flawIn(problem, stopped), "");
            QVERIFY(sameBits(prepared.solve(), solve(problem)));
        }
    }

    /// A stop becomes a deadline only after a while, so this one passes by count: at each check in turn.
    void aStopDuringPreparationLeavesAProofAndNoTrace()
    {
        const Problem problem = sample(manyAxes);
        const Result whole = solve(problem);
        std::stop_source stop;
        stop.request_stop();
        int cutShort = 0;
        for (int allowed = 0;; ++allowed) {
            const PreparedProblem prepared(problem);
            const PreparedProblem hurried(problem);
            std::atomic<int> checks = 0;
            {
                const kernels::Deadline deadline([&] { return checks++ >= allowed; });
                hurried.data().posed = prepared.data().instance();
            }
            if (checks <= allowed)
                break;
            ++cutShort;
            const Result stopped = hurried.solve({}, {}, stop.get_token());
            QCOMPARE(flawIn(problem, stopped), "");
            QCOMPARE_LE(stopped.last.lowerBound, whole.last.objective + 1e-12);
            QVERIFY(!costOf(prepared)->hasPoints());
            QVERIFY(sameBits(prepared.solve(), whole));
        }
        QCOMPARE_GT(cutShort, 1);
    }

    void aWarmStartKeepsTheOptimum_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<Result>("start");
        for (const KindInfo& info : problemKinds()) {
            const Problem problem = sample(2, kindNamed(info.id).value_or(Kind::Plain));
            const auto add = [&](const char* title, const Result& start) {
                QTest::addRow("%s, %s", info.id.c_str(), title) << problem << start;
            };
            const auto addChanged = [&](const char* title, const auto& change) {
                Problem earlier = problem;
                change(earlier);
                add(title, solve(earlier));
            };
            add("its own answer", solve(problem));
            addChanged("a point moved", [](Problem& p) { p.target.positions[0] += 0.7; });
            addChanged("all moved", [](Problem& p) { p.source.positions = uniform(7, 280, -50, 50); });
            addChanged("other weights", [](Problem& p) { p.source.weights = uniform(8, 140); });
            addChanged("other empty bins", [](Problem& p) { std::ranges::reverse(p.target.weights); });
            addChanged("another size", [](Problem& p) { p.target = cloud(3, 20); });
            addChanged("another kind",
                       [](Problem& p) { p.kind = p.kind == Kind::Plain ? Kind::Quadratic : Kind::Plain; });
            add("a dense plan", solve(sample(), steps("sinkhorn", 5)));
            add("no answer", {});
            Result spoiled = solve(problem);
            spoiled.targetPotentials[0] = NAN;
            add("NaN", spoiled);
        }
    }

    void aWarmStartKeepsTheOptimum()
    {
        QFETCH(Problem, problem);
        QFETCH(Result, start);
        const Result warm = PreparedProblem(problem).solve({}, {}, {}, &start);
        QCOMPARE(warm.status, Status::Converged);
        QCOMPARE(flawIn(problem, warm), "");
        VERIFY_NEAR(warm.last.objective, solve(problem).last.objective, 2e-9 * warm.last.objective);
    }

    void aWarmStartSavesIterations()
    {
        for (const Options& options : {Options{"exact"}, Options{"sinkhorn"}}) {
            Problem problem = sample();
            const Result earlier = solve(problem, options);
            problem.source.positions[0] += 1e-3;
            const PreparedProblem moved(problem);
            const Result cold = moved.solve(options);
            const Result warm = moved.solve(options, {}, {}, &earlier);
            QCOMPARE(warm.status, cold.status);
            QCOMPARE_LT(warm.last.iteration, cold.last.iteration);
            VERIFY_NEAR(warm.last.objective, cold.last.objective, 1e-4 * cold.last.objective);
        }
    }

    void aFarStartCostsAtMostTwiceTheWork()
    {
        const auto workOf = [](const Problem& problem, const Result* earlier) {
            const auto instance = PreparedProblem(problem).data().instance();
            const auto method = makeExactPlain(*instance);
            if (earlier)
                method->startFrom(warmStartFrom(*earlier, *instance).value_or(WarmStart{}));
            Meter meter;
            do
                method->step(0, meter);
            while (!method->finished());
            return meter.work();
        };
        const Problem problem{cloud(1, 3000), Measure::points(uniform(2, 6000, 0, 2), 2)};
        const double cold = workOf(problem, nullptr);
        const Result swapped = solve({problem.target, problem.source});
        QCOMPARE_LT(workOf(problem, &swapped), 2 * cold);
        for (Measure Problem::* side : {&Problem::source, &Problem::target}) {
            Problem dragged = problem;
            (dragged.*side).positions[0] += 0.3;
            const Result near = solve(dragged);
            QCOMPARE_LT(workOf(problem, &near), cold / 2);
        }
    }

    /// Two clusters, each with its own mass. A start that offsets them looks settled long before it is.
    void aFarStartCostsAtMostTwiceTheSteps()
    {
        Problem problem{Measure::points(uniform(1, 200, 0, 0.1), 2),
                        Measure::points(uniform(2, 200, 0, 0.1), 2)};
        for (Index k = 0; k < 200; k += 4) {
            problem.source.positions[k] += 1;
            problem.target.positions[k] += 1;
        }
        std::vector earlier(2, problem);
        earlier[0].source.weights[0] *= 2;
        earlier[1].source.positions = uniform(3, 200, 0, 1000);
        for (const char* id : {"sinkhorn", "scaling", "ipot"}) {
            problem.kind = earlier[0].kind = earlier[1].kind = method(id).kinds.front();
            const Options options{.method = id, .stop = {.tolerance = 1e-2, .maxIterations = 5000}};
            const Result cold = solve(problem, options);
            for (const Problem& other : earlier) {
                const Result start = solve(other, options);
                const Result warm = PreparedProblem(problem).solve(options, {}, {}, &start);
                QCOMPARE(warm.status, cold.status);
                QCOMPARE_LE(warm.last.iteration, 2 * cold.last.iteration);
            }
        }
    }

    void aCostWithNoFormulaIsSearchedInFull()
    {
        const Geometry geometry = onTorus({cloud(1, 301), cloud(2, 603)});
        QVERIFY(!geometry.cost->formula());
        for (const Cost* cost : {geometry.cost.get(), &geometry.cost->transposed()}) {
            const Vector g = Vector::Map(uniform(3, cost->cols(), -0.01, 0).data(), cost->cols());
            const Vector f = cTransform(*cost, g);
            for (Index i = 0; i < cost->rows(); ++i) {
                double least = HUGE_VAL;
                for (Index j = 0; j < cost->cols(); ++j)
                    least = std::min(least, Periodic().between(&cost->sources().points(i, 0),
                                                               &cost->targets().points(j, 0), 2) -
                                                g[j]);
                VERIFY_NEAR(f[i], least, 1e-15);
            }
        }
    }

    void aCostWithNoFormulaIsSolvedAsItsMatrix_data()
    {
        QTest::addColumn<Problem>("problem");
        const auto lattice = [](unsigned seed) { return Measure::grid(uniform(seed, 30, 0.1, 1), 5, 6); };
        Measure crowded = cloud(1, 50, 1);
        crowded.positions = uniform(1, 50, 0, 0.3);
        QTest::newRow("on a circle") << Problem{crowded, cloud(2, 61, 1)};
        QTest::newRow("on a torus") << Problem{cloud(1, 60), cloud(2, 281)};
        QTest::newRow("from a grid") << Problem{lattice(1), cloud(2, 41)};
    }

    void aCostWithNoFormulaIsSolvedAsItsMatrix()
    {
        QFETCH(Problem, problem);
        problem.absolute = true;
        for (const Kind kind : {Kind::Plain, Kind::Quadratic, Kind::Unbalanced}) {
            problem.kind = kind;
            const PreparedProblem periodic(problem);
            periodic.data().shared->geometry = onTorus(problem);
            const Problem matrix = withPeriodicMatrix(problem);
            const Result exact = periodic.solve();
            QCOMPARE(exact.status, Status::Converged);
            QCOMPARE(flawIn(matrix, exact), "");
            VERIFY_NEAR(exact.last.objective, solve(matrix).last.objective, 2e-9 * exact.last.objective);
            if (kind == Kind::Plain) {
                const Options ipot = steps("ipot", 150, {{"beta", 0.02}});
                QCOMPARE_LT(distance(dense(periodic.solve(ipot).iterate), dense(solve(matrix, ipot).iterate)),
                            1e-9);
            }
        }
    }
};

QTEST_APPLESS_MAIN(PreparedTest)
#include "prepared_test.moc"
