#include "driver/driver.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

Problem sample(Kind kind = Kind::Plain)
{
    return {.source = cloud(1, 40), .target = cloud(2, 50), .kind = kind};
}

/// A method that finishes at once, with whatever certificate it is told to claim.
class ClaimedRun final : public Driver<int> {
public:
    ClaimedRun(double objective, double bound, bool feasible)
        : Driver(method("exact"), {}, true, {}, Referee::Clock::now()),
          evidence_{{.objective = objective, .lowerBound = bound}, 0, [] {}, [] {}, feasible}
    {
    }

    Summary end() { return summary(drive({}), 1); }

private:
    [[nodiscard]] int iterate() const override { return 0; }
    Referee::Signs step() override { return {.finished = true}; }
    std::optional<Evidence> examine() override { return evidence_; }
    [[nodiscard]] double gapBetween(double objective, double bound) const override
    {
        return objective - bound;
    }

    Evidence evidence_;
};

} // namespace

class DriverTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheSameBitsTwice()
    {
        const Problem problem{cloud(1, 700), cloud(2, 650)}; // large enough for threads
        for (const char* id : {"exact", "ipot", "sinkhorn"}) {
            Options options = steps(id, 30);
            options.threads = 2;
            const Result first = solve(problem, options);
            const Result second = solve(problem, options);
            QVERIFY2(dense(first.plan) == dense(second.plan), id);
            QVERIFY2(first.sourcePotentials == second.sourcePotentials, id);
            QVERIFY2(first.last.objective == second.last.objective, id);
        }
    }

    void stopsAtEachLimit_data()
    {
        QTest::addColumn<StopRules>("rules");
        QTest::addColumn<QString>("reason");
        QTest::addColumn<int>("iterations");
        QTest::newRow("outer") << StopRules{.maxIterations = 7} << "iteration limit" << 7;
        QTest::newRow("inner") << StopRules{.maxInnerIterations = 12} << "inner iterations" << 4;
        QTest::newRow("time") << StopRules{.seconds = 1e-12} << "time limit" << 1;
    }

    void stopsAtEachLimit()
    {
        QFETCH(StopRules, rules);
        QFETCH(QString, reason);
        QFETCH(int, iterations);
        const Result result = solve(sample(), {"ipot", {{"inner", 3.0}}, rules});
        QCOMPARE(result.status, Status::Limit);
        VERIFY_CONTAINS(QString::fromStdString(result.reason), reason);
        QCOMPARE(result.last.iteration, iterations);
        QCOMPARE(flawIn(sample(), result), "");
    }

    void theKktRuleStopsAtTheFirstStepThatPasses()
    {
        const Problem problem{cloud(1, 300), cloud(2, 310)}; // too large for a certificate at every step
        for (const auto& [id, parameters] :
             std::map<std::string, Parameters>{{"ipot", {}},
                                               {"v-ieppa", {}},
                                               {"sinkhorn", {{"epsilon", 5e-4}}},
                                               {"bdrs", {}},
                                               {"ippa", {{"gamma", 100.0}}}}) {
            const Options options{id, parameters, {.kkt = 1e-4}};
            const Result everyStep = solve(problem, options, [](Progress& progress) { progress.certify(); });
            const Result result = solve(problem, options);
            QCOMPARE(result.status, Status::Converged);
            QCOMPARE(result.last.iteration, everyStep.last.iteration);
        }
    }

    void onlyACheckedPlanAboveItsBoundConverges()
    {
        QCOMPARE(ClaimedRun(1, 1, true).end().status, Status::Converged);
        QCOMPARE(ClaimedRun(1, 1 + 1e-12, true).end().status, Status::Converged);
        QCOMPARE(ClaimedRun(1, 1, false).end().status, Status::Stalled);
        const Summary refuted = ClaimedRun(1, 1.5, true).end();
        QCOMPARE(refuted.status, Status::Stalled);
        QCOMPARE(refuted.last.gap, 0.5);
    }

    void aCancelledRunStillHasAProof()
    {
        std::stop_source stop;
        const auto observer = [&](const Progress& progress) {
            if (progress.iteration() == 5)
                stop.request_stop();
        };
        const Result result = solve(sample(), steps("ipot", 1000), observer, stop.get_token());
        QCOMPARE(result.status, Status::Cancelled);
        QCOMPARE(result.last.iteration, 5);
        QCOMPARE(flawIn(sample(), result), "");

        for (const MethodInfo& info : methods()) {
            const Problem problem = sample(info.kinds.back());
            const Result atOnce = solve(problem, {info.id}, {}, stop.get_token());
            QVERIFY2(atOnce.last.iteration <= 1, info.id.c_str());
            QCOMPARE(flawIn(problem, atOnce), "");
        }
    }

    void aSnapshotOutlivesItsIteration()
    {
        Plan snapshot;
        solve(sample(), steps("ipot", 200), [&](const Progress& progress) {
            if (progress.iteration() == 3)
                snapshot = progress.iterate();
        });
        QCOMPARE_LT(distance(dense(snapshot), dense(solve(sample(), steps("ipot", 3)).iterate)), 1e-13);
    }

    void namesBadData_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<QString>("message");
        const Measure good = Measure::histogram({1, 1});
        QTest::newRow("empty") << Problem{{}, good} << "the source: it holds no values";
        QTest::newRow("no mass") << Problem{good, Measure::histogram({0, 0})} << "the target: it has no mass";
        QTest::newRow("negative") << Problem{Measure::histogram({1, -2}), good} << "bin 2 is negative (-2)";
        QTest::newRow("NaN") << Problem{Measure::grid({1, 1, NAN, 1}, 2, 2), good}
                             << "row 2, column 1 is NaN";
        QTest::newRow("far") << Problem{Measure::points({0, HUGE_VAL}, 1), good} << "coordinate of point 2";
        QTest::newRow("dimensions") << Problem{cloud(1, 3, 3), good} << "the source is 3-dimensional";
        QTest::newRow("NaN cost") << withCosts(2, 2, {0, NAN, 0, 0}) << "row 1, column 2 is NaN";
        QTest::newRow("forbidden") << withCosts(2, 2, {0, HUGE_VAL, 0, 0}) << "ipot cannot handle; exact can";
        QTest::newRow("shape") << Problem{.source = good,
                                          .target = good,
                                          .costs = withCosts(1, 2, {0, 0}).costs}
                               << "it is 1 x 2, but the source and the target need 2 x 2";
    }

    void namesBadData()
    {
        QFETCH(Problem, problem);
        QFETCH(QString, message);
        VERIFY_CONTAINS(thrown<InputError>([&] { solve(problem, {"ipot"}); }), message);
    }

    void namesBadOptions_data()
    {
        QTest::addColumn<Options>("options");
        QTest::addColumn<QString>("message");
        QTest::newRow("method") << Options{"simplex"} << "no method 'simplex'; the methods are exact";
        QTest::newRow("parameter") << Options{"ipot", {{"eta", 1.0}}} << "no parameter 'eta'; it takes beta";
        QTest::newRow("range") << Options{"ipot", {{"beta", 0.0}}}
                               << "beta is '0'; it must be a number above 0";
        QTest::newRow("text") << Options{"ipot", {{"beta", "1x"}}} << "beta is '1x'";
        QTest::newRow("fraction") << Options{"ipot", {{"inner", 1.5}}} << "a whole number";
        QTest::newRow("tolerance") << Options{.stop = {.tolerance = -1}} << "the tolerance is -1";
        QTest::newRow("iterations") << Options{.stop = {.maxIterations = 0}} << "the iteration limit is 0";
        QTest::newRow("threads") << Options{.threads = -1} << "threads is -1";
    }

    void namesBadOptions()
    {
        QFETCH(Options, options);
        QFETCH(QString, message);
        VERIFY_CONTAINS(thrown<UsageError>([&] { solve(sample(), options); }), message);
    }

    void namesTheMethodsThatFit()
    {
        for (const Kind kind : {Kind::Quadratic, Kind::Unbalanced}) {
            const QString message = thrown<UsageError>([&] { solve(sample(kind), {"ipot"}); });
            VERIFY_CONTAINS(message, "ipot is for plain transport");
            const QStringList named = message.section(" are ", -1).remove(',').split(' ');
            for (const MethodInfo& info : methods())
                QVERIFY2(named.contains(QString::fromStdString(info.id)) == info.solves(kind),
                         qPrintable(message));
        }
    }

    void refusesWhatCannotFitInMemory()
    {
        const Measure large = cloud(1, 2000000, 1); // one dense plan would take 32 TB
        const QString message = thrown<InputError>([&] { validate({large, large}, {"v-ieppa"}); });
        VERIFY_CONTAINS(message, "GB of memory");
        VERIFY_CONTAINS(message, "these would fit: exact");
    }
};

QTEST_APPLESS_MAIN(DriverTest)
#include "driver_test.moc"
