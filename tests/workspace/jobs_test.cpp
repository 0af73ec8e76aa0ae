#include "core/runs/runner.h"
#include "support/checks.h"
#include "support/problems.h"

#include <QAbstractItemModelTester>
#include <QSignalSpy>
#include <atomic>

using namespace otlab;
using namespace otlab::testing;

namespace {

void waitFor(const std::stop_token& stop)
{
    while (!stop.stop_requested())
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

/// It uses one thread, as ThreadSanitizer cannot see into oneTBB.
RunPtr runOf(const std::string& method, Index iterations)
{
    const Setup setup{generatedInput(cloud(1, 30), "source"), generatedInput(cloud(2, 40), "target")};
    return std::make_shared<Run>(std::make_shared<const ReadyProblem>(setup), steps(method, iterations));
}

constexpr Index endless = 1000000000;

} // namespace

class JobsTest : public QObject {
    Q_OBJECT

private slots:
    void worksAwayAndFinishesAtHomeInOrder()
    {
        const auto home = std::this_thread::get_id();
        QList<int> finished;
        Job job;
        for (int k = 0; k < 3; ++k) {
            job.enqueue([&, k](const std::stop_token& /*unused*/) {
                return [&, k, worker = std::this_thread::get_id()] {
                    finished << (worker != home && std::this_thread::get_id() == home ? k : -1);
                };
            });
        }
        QTRY_VERIFY(!job.busy());
        QCOMPARE(finished, QList<int>({0, 1, 2}));
    }

    void dropsWhatIsSuperseded()
    {
        QStringList finished;
        std::atomic<bool> began = false;
        Job job;
        job.start([&](const std::stop_token& stop) {
            began = true;
            waitFor(stop);
            job.post([&] { finished << "interim"; });
            return [&] { finished << "old"; };
        });
        QTRY_VERIFY(began);
        job.start([&](const std::stop_token& /*unused*/) { return [&] { finished << "new"; }; });
        job.wait();
        QCOMPARE(finished, QStringList("new"));
    }

    void stoppedWorkStillDelivers()
    {
        int delivered = 0;
        Job job;
        for (int round = 1; round <= 20; ++round) { // the stop may come before or after the work begins
            job.start([&](const std::stop_token& stop) {
                waitFor(stop);
                return [&] { ++delivered; };
            });
            QTest::qSleep(1 + round % 2);
            job.stop();
            job.wait();
            QCOMPARE(delivered, round);
        }
    }

    void aStopReachesWorkThatWaitsBehindSupersededWork()
    {
        std::atomic<bool> began = false;
        std::atomic<bool> mayEnd = false;
        bool delivered = false;
        Job job;
        job.start([&](const std::stop_token& /*unused*/) {
            began = true;
            mayEnd.wait(false);
            return [] {};
        });
        QTRY_VERIFY(began);
        job.start([&](const std::stop_token& stop) {
            waitFor(stop);
            return [&] { delivered = true; };
        });
        job.stop();
        mayEnd = true;
        mayEnd.notify_all();
        job.wait();
        QVERIFY(delivered);
    }

    void theReferenceIsNotSolvedBesideATimedRun()
    {
        Runner runner;
        const RunPtr run = runOf("ipot", endless);
        runner.enqueue({run});
        runner.findOptima();
        QTRY_VERIFY(run->iteration > 5000); // many times what the reference takes
        QVERIFY(!run->optimum);
        runner.stop();
        QTRY_VERIFY(run->optimum);
    }

    void reportsAFailure()
    {
        Job job;
        const QSignalSpy failures(&job, &Job::failed);
        job.start([](const std::stop_token& /*unused*/) -> Job::Finish { throw InputError("no good"); });
        job.wait();
        QCOMPARE(failures.size(), 1);
        QCOMPARE(failures[0][0].toString(), "no good");
    }

    void aRunPausesStepsAndStops()
    {
        Runner runner;
        const RunPtr run = runOf("ipot", endless);
        runner.pacer().setPaused(true);
        runner.enqueue({run, runOf("sinkhorn", endless)});
        QTRY_COMPARE(run->iteration, 1);
        for (const Index expected : {2, 3}) {
            runner.pacer().step();
            QTRY_COMPARE(run->iteration, expected);
            QCOMPARE(run->history.back().iteration, expected);
        }
        runner.pacer().setPaused(false);
        QTRY_VERIFY(run->iteration > 10);
        runner.stop();
        QTRY_VERIFY(!runner.active());
        QCOMPARE(run->status(), "cancelled");
        QCOMPARE(flawIn(run->problem->problem(), run->result.value_or(Result())), "");
        QCOMPARE(runner.list().runs(), std::vector{run});
    }

    void aFailedRunDoesNotStopTheRest()
    {
        Runner runner;
        const QAbstractItemModelTester tester(&runner.list());
        const std::vector runs{runOf("ipot", 5), runOf("ipot", 0), runOf("exact", 1000)};
        runner.enqueue(runs);
        QTRY_VERIFY(!runner.active());
        QCOMPARE(runs[0]->status(), "limit");
        QCOMPARE(runs[1]->status(), "failed");
        VERIFY_CONTAINS(runs[1]->error, "iteration limit");
        QCOMPARE(runs[2]->status(), "converged");
    }

    void aResetDropsTheActiveRun()
    {
        Runner runner;
        const RunPtr dropped = runOf("ipot", endless);
        const RunPtr next = runOf("ipot", 5);
        runner.enqueue({dropped});
        QTRY_VERIFY(dropped->iteration > 0);
        runner.reset();
        runner.enqueue({next});
        QTRY_VERIFY(!runner.active());
        QVERIFY(!dropped->result);
        QCOMPARE(next->iteration, 5);
    }

    void removedRunsComeBackWhereTheyWere()
    {
        RunList list;
        const QAbstractItemModelTester tester(&list);
        const std::vector runs{runOf("ipot", 1), runOf("ipot", 2), runOf("ipot", 3), runOf("ipot", 4)};
        for (const RunPtr& run : runs) {
            run->finish({solve(run->problem->problem(), run->options)});
            list.add(run);
        }
        list.remove({runs[2], runs[0]});
        list.remove({runs[3]});
        QCOMPARE(list.runs(), std::vector{runs[1]});
        list.undoRemove();
        list.undoRemove();
        QCOMPARE(list.runs(), runs);
        QVERIFY(!list.canUndo());

        QVERIFY(list.setData(list.index(1, RunList::Name), " mine ", Qt::EditRole));
        QVERIFY(!list.setData(list.index(1, RunList::Name), " ", Qt::EditRole));
        QCOMPARE(runs[1]->name, "mine");
    }
};

QTEST_GUILESS_MAIN(JobsTest)
#include "jobs_test.moc"
