#include "core/inputs/examples.h"
#include "core/runs/run_status.h"
#include "features/distances/collection_picker.h"
#include "features/list.h"
#include "features/transport/model/state.h"
#include "support/checks.h"
#include "support/plan_book.h"
#include "support/transport_desk.h"
#include "widgets/notice.h"
#include "widgets/plots/matrix_plot.h"
#include "window/inputs/input_picker.h"

#include <QLabel>
#include <QPainter>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// Empty unless it can be seen.
QString textOf(const Desk& page, const QString& label)
{
    const auto& found = page.find<QLabel>(label);
    return found.isVisible() ? found.text() : QString();
}

QString answerOf(const Desk& page)
{
    return textOf(page, "Answer");
}

/// A white bar on black, a third as wide as the image.
QImage barAt(int left, int side)
{
    QImage image(side, side, QImage::Format_Grayscale8);
    image.fill(Qt::black);
    QPainter(&image).fillRect(left, 0, side / 3, side / 10, Qt::white);
    return image;
}

void clickRun(const Desk& page, int row)
{
    auto& table = page.find<QTableView>("Runs");
    page.window().activateWindow();
    QVERIFY(QTest::qWaitForWindowActive(&page.window()));
    QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                      table.visualRect(table.model()->index(row, RunList::State)).center());
}

/// The first two measures' distance, or NaN until the page has finished.
double firstDistance(const Desk& page, std::size_t cells)
{
    const auto picture = page.find<MatrixPlot>().picture();
    const bool isReady = picture && picture->values.size() == cells &&
                         page.window().page()->status().endsWith("·   converged");
    return isReady ? picture->values[cells == 1 ? 0 : 1] : NAN;
}

struct Planner : Desk {
    explicit Planner(const PlanBook& book) : Desk("transport")
    {
        window().start({book.write(files().path("book.xlsx"))});
    }

    void reload(const PlanBook& book) const
    {
        static_cast<void>(book.write(files().path("book.xlsx")));
        window().page()->reload();
    }
};

} // namespace

/// What the window shows is the answer to what it holds, in the files' own units.
class TrueAnswerTest : public QObject {
    Q_OBJECT

private slots:
    void largeImagesAreMeasuredInTheirOwnPixels()
    {
        const Desk page("transport");
        page.window().start(
            {page.files().write("a.png", barAt(0, 300)), page.files().write("b.png", barAt(60, 300))});
        QTRY_COMPARE(answerOf(page), "W2 distance: about 60 pixels");
        VERIFY_CONTAINS(page.notices(), "The images were shrunk");
        QCOMPARE(std::ranges::count_if(page.window().findChildren<Notice*>(), &QWidget::isVisible), 1);
        page.click("Use every pixel, which is slow");
        QTRY_COMPARE_WITH_TIMEOUT(answerOf(page), "W2 distance: 60 pixels", 60'000);
    }

    void anImageThatHasBecomeSmallIsNoLongerShrunk()
    {
        const Desk page("transport");
        const auto write = [&](int side) {
            return QStringList{page.files().write("a.png", barAt(0, side)),
                               page.files().write("b.png", barAt(12, side))};
        };
        page.window().start(write(300));
        QTRY_COMPARE(answerOf(page), "W2 distance: about 12 pixels");
        write(30);
        page.window().page()->reload();
        QTRY_COMPARE(answerOf(page), "W2 distance: 12 pixels");
    }

    void aFolderOfImagesIsMeasuredInTheirOwnPixels_data()
    {
        QTest::addColumn<int>("side");
        QTest::newRow("small") << 24;
        QTest::newRow("large") << 300;
    }

    void aFolderOfImagesIsMeasuredInTheirOwnPixels()
    {
        QFETCH(int, side);
        const Desk page("distances");
        page.window().start();
        QVERIFY(textOf(page, "What to notice").startsWith("Rings"));
        page.window().open(
            {page.files().write("a.png", barAt(0, side)), page.files().write("b.png", barAt(12, side))});
        QTRY_VERIFY(std::abs(firstDistance(page, 4) - 12) < 1e-9);
        VERIFY_CONTAINS(page.window().page()->status(), "W2 distance in pixels");
        QCOMPARE(page.notices().contains("shrunk"), side > 256);
        QCOMPARE(textOf(page, "What to notice"), "");
    }

    void binsThatOtherFilesPlaceLieThereInEveryView()
    {
        const Desk page("distances");
        const auto pickers = page.window().page()->findChildren<CollectionPicker*>();
        pickers[0]->open({page.files().write("a.csv", "grade,count\nA,1\nC,0\nE,0\n"),
                          page.files().write("b.csv", "grade,count\nA,0\nC,1\nE,0\n")});
        QTRY_COMPARE(firstDistance(page, 4), 1);
        const QString all = page.files().write("c.csv", "grade,count\nA,0\nB,0\nC,0\nD,0\nE,1\n");
        pickers[1]->open({all, page.files().write("d.csv", page.files().read("b.csv"))});
        QTRY_COMPARE(firstDistance(page, 4), 2); // a and d
        emit page.find<MatrixPlot>().cellClicked(0, 1);
        QTRY_VERIFY(answerOf(page).startsWith("W2 distance: 2 "));
    }

    void aTableThatNoLongerReadsHasNoDistances()
    {
        const Desk page("distances");
        page.window().open({page.files().write("t.csv", "site,x\nA,1\nA,2\nB,5\nB,6\n")});
        QTRY_COMPARE(firstDistance(page, 4), 4);
        QVERIFY(QFile::exists(page.files().write("t.csv", "site,x\nA,1\nA,2\nB,lost\nB,6\n")));
        page.window().page()->reload();
        QTRY_VERIFY(page.notices().contains("lost"));
        QVERIFY(!page.find<MatrixPlot>().picture());
        QVERIFY(page.command("Undo"));
        QTRY_COMPARE(firstDistance(page, 4), 4);
        QVERIFY(QFile::exists(page.files().write("t.csv", "site,x\nA,1\nA,2\nB,7\nB,8\n")));
        page.window().page()->reload();
        QTRY_COMPARE(firstDistance(page, 4), 6);
    }

    void aBarycenterWaitsForAnInputThatNoLongerReads()
    {
        const Desk page("barycenter");
        page.window().start({page.files().write("a.csv", "1\n0\n0\n"),
                             page.files().write("b.csv", "0\n1\n0\n"),
                             page.files().write("c.csv", "0\n0\n1\n")});
        QTRY_VERIFY(page.window().page()->status().endsWith("converged"));
        QVERIFY(QFile::exists(page.files().write("c.csv", "0\n-1\n1\n")));
        page.window().page()->reload();
        QTRY_VERIFY(page.notices().contains("negative"));
        QTRY_VERIFY(page.window().page()->status().startsWith("A barycenter needs"));
    }

    void aWorkbookKeepsItsAmounts()
    {
        const Planner page({});
        QTRY_COMPARE(answerOf(page), "Total cost: 170   ·   Mass moved: 50 of 65");
        VERIFY_CONTAINS(page.notices(), "they keep their amounts");
        QCOMPARE(textOf(page, "What to notice"), "");

        // Neither the prices nor the kind stay on for files that they are not about.
        page.window().open({page.files().write("a.csv", "1\n0\n"), page.files().write("b.csv", "0\n0\n1\n")});
        QTRY_COMPARE(answerOf(page), "W2 distance: 2 bins");
    }

    void pricesAreNeverIgnored_data()
    {
        QTest::addColumn<bool>("hasPrices");
        QTest::newRow("the cell is empty") << true;
        QTest::newRow("each route needs a price") << false;
    }

    void pricesAreNeverIgnored()
    {
        QFETCH(bool, hasPrices);
        const Planner page({.northToAsh = NAN, .hasPrices = hasPrices});
        QTRY_VERIFY(page.notices().contains(QTest::currentDataTag()));
        page.click("Run");
        QTRY_VERIFY(page.notices().contains("cannot be solved"));
        QCOMPARE(answerOf(page), "");

        const QString path = page.files().path("w.otlab");
        QVERIFY(page.command("Save workspace", {Desk::choose({path})}));
        QTRY_VERIFY(QFile::exists(path));
        QCOMPARE(loadWorkspace(path).get<TransportState>().setup.formulation.costs != nullptr, hasPrices);

        page.window().open({page.files().write("a.csv", "1\n0\n"), page.files().write("b.csv", "0\n0\n1\n")});
        QTRY_COMPARE(answerOf(page), "W2 distance: 2 bins");
    }

    void aReloadShowsTheNewAnswerOrNoneAndKeepsTheOld()
    {
        const Planner page({});
        QTRY_VERIFY(answerOf(page).startsWith("Total cost: 170"));
        page.reload({.northToAsh = 9.0});
        QTRY_VERIFY(answerOf(page).startsWith("Total cost: 230"));

        for (const PlanBook& broken : {PlanBook{.northToAsh = "on request"}, PlanBook{.capacity = -1.0}}) {
            page.reload(broken);
            QTRY_VERIFY(
                page.notices().contains(broken.capacity == PlanBook().capacity ? "on request" : "negative"));
            QCOMPARE(answerOf(page), "");
            QVERIFY(page.find<PlanPlot>().isEmpty());
        }
        page.reload({.capacity = 40.0});
        QTRY_COMPARE(answerOf(page), "Total cost: 170   ·   Mass moved: 50 of 60");

        clickRun(page, 1);
        QCOMPARE(answerOf(page), "Total cost: 230   ·   Mass moved: 50 of 65   ·   Before a reload");
        QTRY_VERIFY(!page.find<PlanPlot>().isEmpty());
        QCOMPARE(page.find<PlanPlot>().picture()->chart->problem->cost(0, 0), 9);
        VERIFY_CONTAINS(page.notices(), "data from before a reload");
        page.click("Run");
        QTRY_COMPARE(page.find<QTableView>("Runs").model()->rowCount(), 4);
        QTRY_VERIFY(answerOf(page).endsWith("Before a reload"));
    }

    void aReloadFindsPricesThatWereAdded()
    {
        const Planner page({.hasPrices = false});
        QTRY_VERIFY(page.notices().contains("each route needs a price"));
        page.reload({});
        QTRY_VERIFY(answerOf(page).startsWith("Total cost: 170"));
        page.click("Scale them to the same total");
        QTRY_VERIFY(page.notices().contains("Both were scaled"));
        QVERIFY(page.command("Undo"));
        QTRY_VERIFY(answerOf(page).startsWith("Total cost: 170"));
    }

    void aReloadThatFindsNothingNewChangesNothing()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        const QString answer = answerOf(page);
        page.window().page()->reload();
        page.run("exact");
        QTRY_COMPARE(page.find<ConvergencePlot>().curves().size(), 2);
        QTRY_COMPARE(answerOf(page), answer);
    }

    void undoBringsBackTheDataAndTheSelection()
    {
        const Transport page;
        page.run("exact");
        QTRY_VERIFY(page.statuses().endsWith("converged"));
        page.run("sinkhorn");
        QTRY_VERIFY(page.statuses().endsWith("settled"));
        clickRun(page, 0);
        const QString answer = answerOf(page);
        QVERIFY(page.command("Open target…", {Desk::choose({page.files().write("c.csv", "1\n2\n")})}));
        QTRY_COMPARE(answerOf(page), "");
        QVERIFY(page.command("Undo"));
        QCOMPARE(page.find<InputPicker>("Target").input()->title(), "b.csv");
        QCOMPARE(page.find<QTableView>("Runs").currentIndex().row(), 0);
        QCOMPARE(answerOf(page), answer);
        QVERIFY(page.command("Redo"));
        QCOMPARE(page.find<InputPicker>("Target").input()->title(), "c.csv");
    }

    void undoBringsBackTheFormAsItWas()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        auto& kinds = page.find<QComboBox>("Kind of problem");
        kinds.setCurrentIndex(static_cast<int>(Kind::Unbalanced));
        QTRY_COMPARE(answerOf(page), "");
        clickRun(page, 0);
        QVERIFY(page.command("Swap source and target") && page.command("Undo"));
        QCOMPARE(kinds.currentText(), "Unbalanced");
        QTRY_VERIFY(answerOf(page).startsWith("W2 distance"));
    }

    void anExampleTakesItsCaptionAndItsKindAlong()
    {
        const Desk page("transport");
        QVERIFY(page.command("Unbalanced Gaussians"));
        QVERIFY(!textOf(page, "What to notice").isEmpty());
        page.window().open({page.files().write("a.csv", "1\n0\n"), page.files().write("b.csv", "0\n0\n1\n")});
        QTRY_COMPARE(answerOf(page), "W2 distance: 2 bins");
        QCOMPARE(textOf(page, "What to notice"), "");

        QVERIFY(page.command("Unbalanced Gaussians"));
        page.find<QComboBox>("Kind of problem").setCurrentIndex(static_cast<int>(Kind::Plain));
        QCOMPARE(textOf(page, "What to notice"), "");
    }

    void theUnbalancedCaptionIsTrue()
    {
        const auto sentBy = [](double penalty) {
            Setup setup = example("unbalanced").setup();
            setup.formulation.sourcePenalty = setup.formulation.targetPenalty = penalty;
            const std::vector<double> sent = solve(ReadyProblem(setup).problem()).plan.sent();
            return std::pair(std::reduce(sent.begin(), sent.begin() + 35),
                             std::reduce(sent.begin() + 35, sent.end()));
        };
        const auto [far, near] = sentBy(1); // each bump has a mass of 1
        QVERIFY(far < near && near < 1);
        QCOMPARE_LT(sentBy(0.1).first, far / 2);
    }

    void aMethodThatDoesNotFitTheKindGivesWayAloud()
    {
        const Transport page;
        page.pick("sinkhorn");
        auto& kinds = page.find<QComboBox>("Kind of problem");
        const auto formulas = [&] {
            const auto labels = page.window().page()->findChildren<QLabel*>();
            return (*std::ranges::find(labels, QVariant("formula"),
                                       [](QLabel* label) { return label->property("role"); }))
                ->text();
        };
        kinds.setCurrentIndex(static_cast<int>(Kind::Unbalanced));
        QCOMPARE(page.find<QComboBox>("Method").currentData(), "scaling");
        VERIFY_CONTAINS(page.notices(),
                        "Sinkhorn does not solve unbalanced problems, so Scaling takes its place");
        VERIFY_CONTAINS(formulas(), "λ₁ KL(X1 | a)");
        kinds.setCurrentIndex(static_cast<int>(Kind::Quadratic));
        VERIFY_CONTAINS(formulas(), "ν/2");
        kinds.setCurrentIndex(static_cast<int>(Kind::Plain));
        QCOMPARE(page.find<QComboBox>("Method").currentData(), "sinkhorn");
        QVERIFY(!page.notices().contains("takes its place"));
    }

    void aPlanSaysWhoseItIsAndThatItWasRepaired()
    {
        const Transport page;
        page.find<QLineEdit>("The iteration limit").setText("3");
        page.run("ipot");
        QTRY_COMPARE(page.find<PlanPlot>().caption(), "IPOT β=0.1, unfinished and repaired");
        QAbstractItemModel& runs = *page.find<QTableView>("Runs").model();
        QVERIFY(runs.setData(runs.index(0, RunList::Name), "Mine"));
        QCOMPARE(page.find<PlanPlot>().caption(), "Mine, unfinished and repaired");
    }

    void aGapThatIsNotTheLastSaysSo()
    {
        Summary summary{.last = {.gap = 0.01}, .history = {{.gap = 0.01}, {.gap = 0.5}}};
        VERIFY_CONTAINS(statusLine("BPRS", 2, summary.last, &summary), "best gap 0.01 (last 0.5)");
        summary.history.pop_back();
        QVERIFY(!statusLine("BPRS", 1, summary.last, &summary).contains("best"));
    }
};

QTEST_MAIN(TrueAnswerTest)
#include "true_answer_test.moc"
