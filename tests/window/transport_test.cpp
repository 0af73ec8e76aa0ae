#include "support/checks.h"
#include "support/transport_desk.h"
#include "widgets/histogram_sketch.h"
#include "widgets/plots/scene_plot.h"
#include "window/inputs/input_picker.h"

#include <QClipboard>
#include <QImageReader>
#include <QTimer>

using namespace otlab;
using namespace otlab::testing;

class TransportTest : public QObject {
    Q_OBJECT

private slots:
    void aRunOfAnotherFormulationSaysSoInItsName()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        page.click("Solve as unbalanced instead?");
        page.run("exact");
        QTRY_COMPARE(page.statuses().size(), 2);
        const QAbstractItemModel& runs = *page.find<QTableView>("Runs").model();
        QCOMPARE(runs.index(0, RunList::Name).data(), "Exact");
        QCOMPARE(runs.index(1, RunList::Name).data(), "Exact, unbalanced λ=1");
    }

    void aFirstFileAsksForItsPartnerAndIsPairedByName()
    {
        const Desk page("transport");
        page.window().start();
        page.window().open({page.files().write("here.csv", "lon,lat\n1,3\n")});
        QTRY_VERIFY(page.notices().contains("Now choose the target"));
        page.window().open({page.files().write("there.csv", "lat,lon\n3,1\n")});
        QTRY_VERIFY(page.notices().contains("matched by name"));
    }

    void aRunIsDrawnWhileItGoesAndCanBeStopped()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0 && !page.heatmap().empty());
        const std::size_t length = page.curveLength();
        const std::vector<float> heatmap = page.heatmap();
        const QImage drawn = page.find<PlanPlot>().grab().toImage();
        bool timersFire = false;
        QTimer::singleShot(0, &page.window(), [&] { timersFire = true; });
        QTRY_VERIFY(timersFire && page.curveLength() > length + 3 && page.heatmap() != heatmap);
        QTRY_VERIFY(page.find<PlanPlot>().grab().toImage() != drawn);
        QCOMPARE(page.statuses(), QStringList("running"));

        QVERIFY(page.command("Stop"));
        QTRY_COMPARE(page.statuses(), QStringList("cancelled"));
    }

    void exportsGoThroughTheFileDialog()
    {
        const Transport page;
        const Scratch& files = page.files();
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));

        QVERIFY(page.command("Plan…", {Desk::choose({files.path("plan.csv")})}));
        QTRY_COMPARE(files.lines("plan.csv").value(0), "source,target,mass");
        double mass = 0;
        for (const QString& line : files.lines("plan.csv").mid(1))
            mass += line.section(',', 2).toDouble();
        VERIFY_NEAR(mass, 1, 1e-12);

        QVERIFY(page.command("Convergence plot…", {Desk::accept, Desk::choose({files.path("plot.png")})}));
        QTRY_COMPARE(QImage(files.path("plot.png")).size(), QSize(1004, 709)); // one column at 300 dpi
        QVERIFY(page.command("Plan plot…", {Desk::accept, Desk::choose({files.path("plan.pdf")})}));
        QTRY_VERIFY(files.read("plan.pdf").startsWith("%PDF"));
        QVERIFY(page.command("Geometry plot…", {Desk::accept, Desk::choose({files.path("morph.gif")})}));
        QTRY_COMPARE(QImageReader(files.path("morph.gif")).imageCount(), 41);
    }

    void aBadFileCostsNothing()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        const InputPtr source = page.find<InputPicker>("Source").input();

        QVERIFY(page.command("Open source…", {Desk::choose({page.files().write("bad.csv", "1\n2\n-3\n")})}));
        QTRY_VERIFY(page.notices().contains("bad.csv: line 3"));
        QCOMPARE(page.find<InputPicker>("Source").input(), source);
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "converged"}));
    }

    void onlyFittingMethodsAreOffered()
    {
        const Transport page;
        QStringList statuses;
        for (const Kind kind : {Kind::Unbalanced, Kind::Quadratic, Kind::Plain}) {
            page.find<QComboBox>("Kind of problem").setCurrentIndex(static_cast<int>(kind));
            for (const MethodInfo& info : methods()) {
                const bool offered =
                    page.find<QComboBox>("Method").findData(QString::fromStdString(info.id)) >= 0;
                QVERIFY2(offered == info.solves(kind), info.id.c_str());
            }
            page.run("exact");
            statuses << "converged";
            QTRY_COMPARE(page.statuses(), statuses);
        }
    }

    void theWindowClosesInTheMiddleOfARun()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0);
        QVERIFY(page.command("Pause"));
        QVERIFY(page.window().page()->status().startsWith("Paused"));
        QCOMPARE(page.statuses(), QStringList("paused"));
        QVERIFY(Desk::answering({Desk::press("Discard")}, [&] { page.window().close(); }));
        QVERIFY(!page.window().isVisible());
    }

    void allMethodsAreComparedAndCanBeRemovedAndBroughtBack()
    {
        const Transport page;
        page.find<QLineEdit>("The iteration limit").setText("20");
        QVERIFY(page.command("Compare all methods"));
        const auto plain =
            std::ranges::count_if(methods(), [](const MethodInfo& info) { return info.solves(Kind::Plain); });
        QTRY_VERIFY(page.statuses().size() == plain && !page.window().page()->progress());
        QVERIFY(!page.statuses().contains("failed"));
        QTRY_COMPARE(std::ssize(page.find<ConvergencePlot>().curves()), plain);

        const QStringList before = page.statuses();
        auto& table = page.find<QTableView>("Runs");
        QCOMPARE(table.currentIndex().data(), "Exact");
        table.selectRow(1);
        table.actions().front()->trigger();
        QCOMPARE(page.statuses().size(), plain - 1);
        QVERIFY(page.command("Undo"));
        QCOMPARE(page.statuses(), before);
        QVERIFY(page.command("Compare all methods"));
        QCOMPARE(page.statuses(), before);
    }

    void aSweepGoesThroughItsDialogAndStopDropsItsQueue()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0);
        const auto threeValues = [](QDialog& dialog) {
            dialog.findChild<QLineEdit*>()->setText("1, 0.3, 0.1");
            return Desk::accept(dialog);
        };
        QVERIFY(page.command("Sweep a parameter…", {threeValues}));
        QCOMPARE(page.statuses(), QStringList({"running", "queued", "queued", "queued"}));
        QCOMPARE(page.find<QTableView>("Runs").model()->index(2, RunList::Name).data(), "IPOT β=0.3");
        QVERIFY(page.command("Stop"));
        QTRY_COMPARE(page.statuses(), QStringList("cancelled"));
    }

    void twoPlansStandSideBySide()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        page.run("sinkhorn");
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "settled"}));
        const auto plots = page.window().page()->findChildren<PlanPlot*>();
        QVERIFY(!plots[1]->isVisible());
        page.find<QTableView>("Runs").selectAll();
        const auto entries = [](const PlanPlot* plot) {
            return plot->picture() ? plot->picture()->plan.nonzeros() : 0;
        };
        QTRY_VERIFY(plots[1]->isVisible() && entries(plots[0]) < 60 + 70 && entries(plots[1]) > 1000);

        QVERIFY(page.command("Plan plot…", {Desk::accept, Desk::choose({page.files().path("both.svg")})}));
        QTRY_VERIFY(page.files().read("both.svg").contains("(b) Sinkhorn"));
        QVERIFY(page.files().read("both.svg").contains("(a) Exact"));
    }

    void aFinishedRunIsReplayedAndItsMassMoves()
    {
        const Transport page;
        page.run("ipot");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        const auto entries = [&] {
            const auto& picture = page.find<PlanPlot>().picture();
            return picture ? picture->plan.nonzeros() : 0;
        };
        QTRY_VERIFY(entries() > 0 && entries() < 2000 && page.curveLength() > 0);
        page.find<QSlider>("Replay").setValue(0);
        QTRY_COMPARE(entries(), Index{60} * 70);

        const auto moving = [&] { return page.find<ScenePlot>("Geometry").scene().curves.back().y; };
        QTRY_COMPARE(page.find<ScenePlot>("Geometry").scene().curves.size(), 3);
        const std::vector<double> halfway = moving();
        page.find<QSlider>("Time").setValue(100);
        QTRY_VERIFY(moving() != halfway);
    }

    void aDrawnHistogramBecomesTheSource()
    {
        const Transport page;
        const InputPicker& source = page.find<InputPicker>("Source");
        QTRY_VERIFY(source.input());
        const auto drawOneBar = [](QDialog& dialog) {
            for (QWidget* widget : dialog.findChildren<QWidget*>()) {
                if (auto* sketch = dynamic_cast<HistogramSketch*>(widget)) {
                    sketch->clear();
                    QTest::mouseClick(sketch, Qt::LeftButton);
                }
            }
            return Desk::accept(dialog);
        };
        QVERIFY(page.command("Draw the source…", {drawOneBar}));
        QCOMPARE(source.input()->title(), "Drawn");
        QCOMPARE(std::ranges::count(source.input()->measure.weights, 0.0), 59);
    }

    void theFormIsCopiedAsACommand()
    {
        const Transport page;
        page.run("ipot");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        QVERIFY(page.command("Copy the form as a command"));
        QCOMPARE(QApplication::clipboard()->text(), "otlab solve " + page.files().path("a.csv") + " " +
                                                        page.files().path("b.csv") +
                                                        " --method ipot --set beta=0.1 --set inner=1");
    }
};

QTEST_MAIN(TransportTest)
#include "transport_test.moc"
