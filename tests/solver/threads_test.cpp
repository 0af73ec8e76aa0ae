#include "kernels/parallel.h"
#include "otlab/barycenter.h"
#include "support/checks.h"
#include "support/problems.h"

#include <future>
#include <latch>
#include <thread>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// Large enough that loops over its pairs are shared between threads.
Problem sample(Kind kind = Kind::Plain)
{
    return {.source = cloud(1, 330), .target = cloud(2, 300), .kind = kind};
}

Options onTwoThreads(const std::string& id, Index iterations)
{
    Options options = steps(id, iterations);
    options.threads = 2;
    return options;
}

} // namespace

/// What ThreadSanitizer watches. In its build, loops run on plain threads, whose ends it can see.
class ThreadsTest : public QObject {
    Q_OBJECT

private slots:
    void theSampleIsLargeEnoughToBeShared()
    {
        const kernels::ThreadLimit limit(2);
        QCOMPARE(kernels::partsFor(double(sample().source.size() * sample().target.size())), 2);
    }

    void twoThreadsAgreeWithOne_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<Options>("options");
        for (const MethodInfo& info : methods()) {
            for (const Kind kind : info.kinds)
                QTest::newRow((info.id + ", " + std::string(name(kind))).c_str())
                    << sample(kind) << onTwoThreads(info.id, info.id == "exact" ? 10'000 : 3);
        }
        QTest::newRow("exact, large")
            << Problem{cloud(1, 700), cloud(2, 650)} << onTwoThreads("exact", 10'000);
        QTest::newRow("ipot, sparse") << Problem{cloud(1, 700), cloud(2, 650)} << onTwoThreads("ipot", 120);
    }

    void twoThreadsAgreeWithOne()
    {
        QFETCH(Problem, problem);
        QFETCH(Options, options);
        const Result shared = solve(problem, options);
        QCOMPARE(flawIn(problem, shared), "");
        options.threads = 1;
        QCOMPARE_LT(distance(dense(shared.iterate), dense(solve(problem, options).iterate)), 1e-6);
    }

    void aBarycenterOnTwoThreadsAgreesWithOne()
    {
        const BarycenterProblem problem{{Measure::points(uniform(1, 660), 2, uniform(2, 330)),
                                         Measure::points(uniform(1, 660), 2, uniform(3, 330))}};
        QCOMPARE_LT(distance(barycenter(problem, onTwoThreads("ipot-wb", 5)).barycenter.weights,
                             barycenter(problem, steps("ipot-wb", 5)).barycenter.weights),
                    1e-9);
    }

    void twoRunsShareAPreparedProblem()
    {
        const Problem stored{cloud(1, 330, 12), cloud(2, 300, 12)}; // its costs are kept in a matrix
        for (const Problem& problem : {sample(), stored}) {
            const PreparedProblem prepared(problem);
            // The first pair of runs both prepare it, and the second pair both find it prepared.
            for (const Options& options : {onTwoThreads("ipot", 10), onTwoThreads("exact", 10'000)}) {
                std::latch ready(2);
                const auto run = [&] {
                    ready.arrive_and_wait();
                    return prepared.solve(options);
                };
                auto other = std::async(std::launch::async, run);
                const Result own = run();
                const Result alone = solve(problem, options);
                QVERIFY(sameBits(own, alone));
                QVERIFY(sameBits(other.get(), alone));
            }
        }
    }

    void aRunIsStoppedFromAnotherThread()
    {
        const PreparedProblem prepared(sample());
        Result result;
        std::jthread([&](const std::stop_token& stop) {
            result = prepared.solve(onTwoThreads("ipot", 1'000'000'000), {}, stop);
        }).request_stop();
        QCOMPARE(result.status, Status::Cancelled);
        QCOMPARE(flawIn(sample(), result), "");
    }
};

QTEST_APPLESS_MAIN(ThreadsTest)
#include "threads_test.moc"
