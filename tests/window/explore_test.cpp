#include "support/checks.h"
#include "support/desk.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/scene_plot.h"
#include "window/inputs/input_picker.h"

#include <QCheckBox>
#include <QLineEdit>
#include <QListWidget>
#include <QSlider>
#include <QTableView>

using namespace otlab;
using namespace otlab::testing;

namespace {

const Scene& sceneOf(const Desk& page, const QString& name)
{
    return page.find<ScenePlot>(name).scene();
}

bool isIdle(const Desk& page)
{
    return !page.window().page()->progress();
}

/// Where most of a barycenter on a line is, once it has converged.
qsizetype peakOf(const Desk& page)
{
    const Scene& scene = sceneOf(page, "Barycenter");
    if (scene.curves.empty() || !page.window().page()->status().endsWith("converged"))
        return -1;
    return std::ranges::max_element(scene.curves.back().y) - scene.curves.back().y.begin();
}

void chooseStudy(const Desk& page, const QString& title)
{
    auto& list = page.find<QListWidget>("Studies");
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                      list.visualItemRect(list.findItems(title, Qt::MatchExactly).at(0)).center());
}

} // namespace

class ExploreTest : public QObject {
    Q_OBJECT

private slots:
    void tabVisitsEveryControlOfEveryPage()
    {
        const Desk page("transport");
        MainWindow& window = page.window();
        window.start();
        window.activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&window));
        for (const char* name : {"transport", "color", "barycenter", "generator", "studies", "distances"}) {
            window.showPage(name);
            QSet<QWidget*> visited;
            for (int k = 0; k < 80; ++k) {
                QTest::keyClick(window.focusWidget(), Qt::Key_Tab);
                visited << (k >= 40 ? window.focusWidget() : nullptr); // a trap may take a lap to close
            }
            for (QWidget* widget : window.centralWidget()->findChildren<QWidget*>()) {
                const bool isStop = (widget->focusPolicy() & Qt::TabFocus) != 0 && !widget->focusProxy();
                if (isStop && widget->isVisible() && widget->isEnabled())
                    QVERIFY2(visited.contains(widget), qPrintable(name + (": " + widget->accessibleName()) +
                                                                  " " + widget->metaObject()->className()));
            }
        }
    }

    void theBarycenterExampleSharpensLive()
    {
        const Desk page("barycenter");
        page.find<QSlider>("Pace").setValue(3);
        page.window().start();
        const auto peak = [&] {
            const Scene& scene = sceneOf(page, "Barycenter");
            return scene.pictures.empty() ? 0 : std::ranges::max(scene.pictures[0].masses);
        };
        QTRY_VERIFY(peak() > 0);
        const double blurred = peak();
        QTRY_VERIFY(peak() > 1.1 * blurred);
        QCOMPARE(sceneOf(page, "Inputs").pictures.size(), 3);
        QVERIFY(!page.find<ConvergencePlot>().curves().at(0).records.empty());
        QVERIFY(page.command("Stop"));
        QTRY_VERIFY(page.window().page()->status().contains("cancelled"));
    }

    void theBarycenterFollowsItsFilesAndWeights()
    {
        const Desk page("barycenter");
        const Scratch& files = page.files();
        page.window().start();
        page.window().open(
            {files.write("left.csv", "1\n0\n0\n0\n0\n"), files.write("right.csv", "0\n0\n0\n0\n1\n")});
        QTRY_COMPARE(peakOf(page), 2);
        page.find<QSlider>("Weight 1").setValue(17);
        QTRY_COMPARE(peakOf(page), 3);
        QVERIFY(page.command("Barycenter…", {Desk::choose({files.path("q.csv")})}));
        QTRY_COMPARE(files.lines("q.csv").size(), 6);

        page.window().open({files.write("plane.csv", "x,y\n1,2\n3,5\n")});
        QTRY_VERIFY(page.notices().contains("plane.csv"));
        QVERIFY(!page.command("Barycenter…"));
        page.find<InputPicker>("Input 3").findChild<QAction*>("Remove this input")->trigger();
        QTRY_COMPARE(peakOf(page), 3);
        QCOMPARE(page.notices(), "");

        page.window().open({files.write("bad.csv", "1\n-2\n")});
        QTRY_VERIFY(page.notices().contains("bad.csv: line 2"));
        page.find<QSlider>("Weight 1").setValue(50);
        QCOMPARE(peakOf(page), -1); // that of the other two would pass for that of all three
        page.find<InputPicker>("Input 3").findChild<QAction*>("Remove this input")->trigger();
        QTRY_COMPARE(peakOf(page), 2);
    }

    void undoBringsBackTheInputsThatExamplesReplaced()
    {
        const Desk page("barycenter");
        const Scratch& files = page.files();
        page.window().start();
        const QList<QAction*> examples = page.window().page()->commands(Page::Menu::Examples);
        examples.back()->trigger();
        QVERIFY(!page.command("Undo"));
        page.window().open(
            {files.write("left.csv", "1\n0\n0\n0\n0\n"), files.write("right.csv", "0\n0\n0\n0\n1\n")});
        QTRY_COMPARE(peakOf(page), 2);
        for (QAction* example : examples)
            example->trigger();
        QVERIFY(page.command("Undo"));
        QCOMPARE(page.find<InputPicker>("Input 2").input()->title(), "right.csv");
        QCOMPARE(peakOf(page), 2);
        QVERIFY(!page.command("Undo"));
        QCOMPARE(page.find<QLineEdit>("The tolerance").text(), "1e-4"); // and not the example's

        page.find<InputPicker>("Input 2").open(files.write("middle.csv", "0\n0\n1\n0\n0\n"));
        QTRY_COMPARE(peakOf(page), 1);
        QVERIFY(page.command("Undo"));
        QCOMPARE(peakOf(page), 2);
    }

    void undoBringsBackTrainedGenerators()
    {
        const Desk page("generator");
        page.window().start();
        const auto status = [&] { return page.window().page()->status(); };
        for (const QString steps : {"3", "5"}) {
            page.find<QLineEdit>("Steps").setText(steps);
            page.click("Train");
            QTRY_VERIFY(isIdle(page) && status().startsWith("step " + steps));
        }
        const InputPtr trainedOn = page.find<InputPicker>("Data").input();
        page.window().open({page.files().write("column.csv", "-1.5\n2\n0.5\n")});
        QTRY_VERIFY(status().startsWith("Ready"));

        QVERIFY(page.command("Undo") && status().startsWith("step 5"));
        QCOMPARE(page.find<InputPicker>("Data").input(), trainedOn);
        QVERIFY(page.command("Undo") && status().startsWith("step 3"));
        QCOMPARE(page.find<QLineEdit>("Steps").text(), "3");
        QVERIFY(page.command("Redo") && page.command("Redo"));
        QCOMPARE(page.find<InputPicker>("Data").input()->title(), "column.csv");
        QVERIFY(page.command("New workspace", {Desk::press("Discard")}));
        QVERIFY(!page.command("Undo"));
    }

    void twoGeneratorsTrainSideBySide()
    {
        const Desk page("generator");
        page.window().start();
        QTRY_COMPARE(sceneOf(page, "Samples").points.size(), 1);
        page.find<QSlider>("Pace").setValue(3);
        page.click("Train");
        QTRY_COMPARE(sceneOf(page, "Rival's samples").points.size(), 2);
        const std::vector<double> early = sceneOf(page, "Samples").points.at(1).x;
        QTRY_VERIFY(sceneOf(page, "Samples").points.at(1).x != early &&
                    sceneOf(page, "Loss").curves.back().x.size() > 3);
        QVERIFY(page.command("Stop"));
        QTRY_VERIFY(isIdle(page));
        VERIFY_CONTAINS(page.window().page()->status(), "stopped");
        QVERIFY(page.command("Generated samples…",
                             {Desk::accept, Desk::choose({page.files().path("made.csv")})}));
        QTRY_COMPARE(page.files().lines("made.csv").size(), 1001);
    }

    void squareImagesShowAsTilesAndAColumnAsCurves()
    {
        const Desk page("generator");
        QVERIFY(page.command("Learn small images"));
        page.find<QLineEdit>("Steps").setText("3");
        page.click("Train");
        QTRY_COMPARE(sceneOf(page, "Samples").pictures.size(), 2);

        page.window().open({page.files().write("column.csv", "-1.5\n2\n0.5\n")});
        QTRY_COMPARE(sceneOf(page, "Samples").curves.size(), 1);
        page.click("Train");
        QTRY_COMPARE(sceneOf(page, "Samples").curves.size(), 2);
    }

    void aStudyRunsInOneClickAndKeepsItsRuns()
    {
        const Desk page("studies");
        const QAbstractItemModel& table = *page.find<QTableView>("Results").model();
        page.find<QCheckBox>().setChecked(true);
        chooseStudy(page, "Unbalanced: inertia");
        QTRY_VERIFY(table.rowCount() == 6 && isIdle(page));
        QTRY_VERIFY(std::ranges::count_if(page.find<ConvergencePlot>().curves(),
                                          [](const Curve& curve) { return curve.optimum.has_value(); }) == 6);

        chooseStudy(page, "Unbalanced: sparsity");
        QTRY_COMPARE_WITH_TIMEOUT(sceneOf(page, "Figure").pictures.size(), 8, 60'000);
        QTRY_VERIFY(isIdle(page));
        chooseStudy(page, "Unbalanced: inertia");
        QVERIFY(table.rowCount() == 6 && isIdle(page));
        QVERIFY(page.command("Table of results…", {Desk::choose({page.files().path("results.csv")})}));
        QTRY_COMPARE(page.files().lines("results.csv").size(), 7);
    }

    void aStoppedStudyKeepsWhatRan()
    {
        const Desk page("studies");
        const QAbstractItemModel& table = *page.find<QTableView>("Results").model();
        page.find<QSlider>("Pace").setValue(3);
        page.click("Run");
        QTRY_VERIFY(!page.find<ConvergencePlot>().curves().empty());
        QCOMPARE(table.rowCount(), 79);
        QVERIFY(page.command("Stop"));
        QTRY_COMPARE(table.rowCount(), 1);
        QCOMPARE(table.index(0, 1).data(), "cancelled");
    }
};

QTEST_MAIN(ExploreTest)
#include "explore_test.moc"
