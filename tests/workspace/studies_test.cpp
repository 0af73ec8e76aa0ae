#include "core/runs/run_summary.h"
#include "features/studies/model/procedures.h"
#include "features/studies/model/study_table.h"
#include "support/checks.h"

#include <QAbstractItemModelTester>
#include <QJsonArray>

using namespace otlab;
using namespace otlab::testing;

class StudiesTest : public QObject {
    Q_OBJECT

private slots:
    void aDefinitionHoldsTogether_data()
    {
        QCOMPARE(studies().size(), 16);
        QTest::addColumn<QString>("id");
        for (const Study& each : studies())
            QTest::newRow(qPrintable(each.id)) << each.id;
    }

    void aDefinitionHoldsTogether()
    {
        QFETCH(QString, id);
        const Study& chosen = study(id);
        const std::vector<RunPtr> full = chosen.plan(false);
        for (const StudyFigure& figure : chosen.figures)
            QVERIFY2(!figure.among(full).empty(), qPrintable(figure.title));
        const auto hasPrinted = [](const RunPtr& run) { return !run->findings.figures.empty(); };
        QCOMPARE_GE(std::ranges::count_if(full, hasPrinted),
                    chosen.definition["paper"]["rows"].toArray().size());

        const std::vector<RunPtr> quick = chosen.plan(true);
        QVERIFY(std::ranges::none_of(quick, hasPrinted));
        Run& run = *quick.back();
        run.finish(run.task()({}, {}));
        run.optimum = chosen.needsOptima() ? optimumOf(*run.problem, {}) : std::nullopt;
        for (const QString& column : chosen.columns)
            QVERIFY2(fieldsOf(run).value(column).isDouble(), qPrintable(column));
    }

    void thePapersNumbersStandBesideOursAndSaySo()
    {
        const Study& chosen = study("entropic-proximal");
        const std::vector<RunPtr> runs = chosen.plan(false);
        StudyTable table;
        const QAbstractItemModelTester tester(&table);
        table.reset(chosen, runs);
        const auto row =
            static_cast<int>(std::ranges::find(runs, "V-iEPPA γ=0.1 Υ=1 p=2.1", &Run::name) - runs.begin());
        QCOMPARE(table.headerData(4, Qt::Horizontal, Qt::DisplayRole), "Outer");
        QCOMPARE(table.headerData(5, Qt::Horizontal, Qt::DisplayRole), "paper's");
        QCOMPARE(table.index(row, 4).data(), "");
        QCOMPARE(table.index(row, 5).data(), "106");

        runs.at(row)->options.stop.maxIterations = 3;
        runs[row]->finish(runs[row]->task()({}, {}));
        table.touch(runs[row]);
        QCOMPARE(table.index(row, 4).data(), "3");
        QCOMPARE(table.index(row, 5).data(), "106");
    }

    void drawsShareARowAsMeanAndSpread()
    {
        const Study& chosen = study("ipot-inner");
        const std::vector<RunPtr> runs = chosen.plan(true, 3);
        const std::size_t each = runs.size() / 3;
        QVERIFY(runs[0]->problem->problem().source.positions !=
                runs[each]->problem->problem().source.positions);
        for (std::size_t draw = 0; draw < 3; ++draw) {
            Run& run = *runs[draw * each];
            run.options.stop.maxIterations = 10 * Index(draw + 1);
            run.finish(run.task()({}, {}));
        }
        StudyTable table;
        table.reset(chosen, runs);
        QCOMPARE(table.rowCount(), each);
        QCOMPARE(table.index(0, table.columnCount() - 3).data(), "20 ± 10");
        QCOMPARE(study("unbalanced-rates").plan(true, 3).size(), study("unbalanced-rates").plan(true).size());
    }

    void theAcceptanceTestsFollowTheirDefinitions()
    {
        // Rounding halves the first row, and adds 1/4 to each entry of the second.
        const Problem problem{Measure::histogram({1, 1}), Measure::histogram({1, 1})};
        const AcceptanceTests tests(problem, Plan::fromEntries(2, 2, {{0, 0, 0.5}, {0, 1, 0.5}}));
        const double fromNothing = std::log(0.25 / 1e-16);
        VERIFY_NEAR(tests.infeasibility, std::sqrt(0.5), 1e-15);
        VERIFY_NEAR(tests.divergence, 0.5 * std::log(0.5) + 0.5 * fromNothing, 1e-12);
        VERIFY_NEAR(tests.logRatio, std::sqrt(2.0) * std::hypot(std::log(0.5), fromNothing), 1e-12);
    }
};

QTEST_GUILESS_MAIN(StudiesTest)
#include "studies_test.moc"
