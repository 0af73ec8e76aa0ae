#include "features/list.h"
#include "features/transport/model/state.h"
#include "io/sheet_writer.h"
#include "otlab/barycenter.h"
#include "support/checks.h"
#include "support/transport_desk.h"
#include "widgets/forms/method_form.h"
#include "widgets/panel.h"
#include "widgets/plots/scene_plot.h"
#include "window/inputs/input_picker.h"

#include <QLabel>
#include <QToolButton>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// The window as it opens, with an example whose method is `exact`, so that tests need not wait.
struct Live : Desk {
    explicit Live(const QString& example) : Desk("transport")
    {
        window().start();
        if (!command(example))
            throw std::runtime_error("there is no such example");
        auto& methods = find<QComboBox>("Method");
        methods.setCurrentIndex(methods.findData("exact"));
    }

    [[nodiscard]] bool isSettled() const
    {
        return window().page()->status().endsWith("converged") && find<PlanPlot>().picture() &&
               !find<PlanPlot>().isEmpty();
    }
    [[nodiscard]] const Measure& source() const { return find<InputPicker>("Source").input()->measure; }
    [[nodiscard]] int rows() const { return find<QTableView>("Runs").model()->rowCount(); }
    [[nodiscard]] QString answer() const { return find<QLabel>("Answer").text(); }
    [[nodiscard]] ScenePlot& geometry() const { return find<ScenePlot>("Geometry"); }
    [[nodiscard]] QWidget* canvas() const { return geometry().findChild<QWidget*>(); }

    void drag(QPoint from, QPoint to) const
    {
        QTest::mousePress(canvas(), Qt::LeftButton, {}, from);
        QMouseEvent move(QEvent::MouseMove, to, canvas()->mapToGlobal(to), Qt::NoButton, Qt::LeftButton, {});
        QApplication::sendEvent(canvas(), &move);
        QTest::mouseRelease(canvas(), Qt::LeftButton, {}, to);
    }

    /// Waits until the geometry has been drawn.
    [[nodiscard]] QPoint pixelOfSource(Index i) const
    {
        QTest::qWait(150);
        const Scene::Series& points = geometry().scene().points.at(0);
        return geometry().pixelOf({points.x.at(i), points.y.at(i)}).toPoint();
    }
};

QString cellOf(const Desk& page, int row, int column)
{
    return page.find<QTableView>("Runs").model()->index(row, column).data().toString();
}

} // namespace

class LiveTest : public QObject {
    Q_OBJECT

private slots:
    void itOpensOnARunThatIsNoUnsavedWork()
    {
        const Desk page("transport");
        page.window().start();
        QTRY_VERIFY(!page.find<PlanPlot>().isEmpty());
        QCOMPARE(cellOf(page, 0, RunList::State), "running");
        VERIFY_CONTAINS(page.find<QLabel>("What to notice").text(), "sharpen");
        QVERIFY(page.window().close());
    }

    void aSliderReplacesTheLiveRunAndRunKeepsIt()
    {
        const Desk page("transport");
        page.window().start();
        page.find<QLineEdit>("The tolerance").setText("0.01");
        for (const int step : {-20, -30, -48})
            page.find<QSlider>("beta slider").setValue(step);
        QTRY_COMPARE(cellOf(page, 0, RunList::Name) + " " + cellOf(page, 0, RunList::State),
                     "IPOT β=0.01 converged");
        QCOMPARE(page.find<QTableView>("Runs").model()->rowCount(), 1);
        page.click("Run");
        QTRY_VERIFY(!page.window().page()->progress());
        page.find<QSlider>("beta slider").setValue(-24);
        QTRY_COMPARE(cellOf(page, 1, RunList::Name), "IPOT β=0.1");
        QCOMPARE(cellOf(page, 0, RunList::Name), "IPOT β=0.01");
    }

    void pointsAreDraggedAddedRemovedAndBroughtBack()
    {
        const Live page("Warehouses and stores");
        QTRY_VERIFY(page.isSettled());
        const QString before = page.answer();
        const InputPtr kept = page.find<InputPicker>("Source").input();
        const Measure& original = kept->measure;
        const QPoint at = page.pixelOfSource(0);
        page.drag(at, at + QPoint(40, 0));
        QCOMPARE_GT(page.source().position(0)[1], original.position(0)[1] + 1);
        QTRY_VERIFY(page.isSettled() && page.answer() != before);

        QTest::mouseClick(page.canvas(), Qt::LeftButton, Qt::ControlModifier, at - QPoint(30, 0));
        QCOMPARE(page.source().size(), 5);
        QTRY_COMPARE(page.geometry().scene().points.at(0).x.size(), 5);
        QTest::mouseDClick(page.canvas(), Qt::LeftButton, {}, page.pixelOfSource(1));
        QCOMPARE(page.source().labels.at(1), "Eastdock");

        for (int k = 0; k < 3; ++k)
            QVERIFY(page.command("Undo"));
        QCOMPARE(page.source().positions, original.positions);
        QTRY_COMPARE(page.answer(), before);
        QCOMPARE(page.rows(), 1);
    }

    void aHistogramIsPainted()
    {
        const Live page("Bumps on a line");
        QTRY_VERIFY(page.isSettled());
        QTest::qWait(150);
        const QString before = page.answer();
        page.drag(page.geometry().pixelOf({70, 0.01}).toPoint(),
                  page.geometry().pixelOf({90, 0.01}).toPoint());
        VERIFY_NEAR(page.source().weights[160], 0.01, 1e-3);
        QTRY_VERIFY(page.isSettled() && page.answer() != before);
    }

    void hoveringASourceLightsUpItsShipments()
    {
        const Live page("Warehouses and stores");
        const QAbstractItemModel& shipments = *page.find<QTableView>("Shipment table").model();
        QTRY_VERIFY(shipments.rowCount() > 0);
        const QPoint at = page.pixelOfSource(1);
        const QImage plain = page.find<PlanPlot>().grab().toImage();
        QMouseEvent move(QEvent::MouseMove, at, page.canvas()->mapToGlobal(at), Qt::NoButton, Qt::NoButton,
                         {});
        QApplication::sendEvent(page.canvas(), &move);
        for (int row = 0; row < shipments.rowCount(); ++row)
            QCOMPARE(shipments.index(row, 0).data(Qt::BackgroundRole).isValid(),
                     shipments.index(row, 0).data() == "Millgate");
        QVERIFY(page.find<PlanPlot>().grab().toImage() != plain);
    }

    void pointsInSpaceTurn()
    {
        const Live page("The papers' mixture problem");
        QTRY_VERIFY(page.isSettled());
        const Scene::Series before = page.geometry().scene().points.at(0);
        page.drag({100, 100}, {180, 100});
        QVERIFY(page.geometry().scene().points.at(0).x != before.x);
        VERIFY_NEAR(page.geometry().scene().points.at(0).y[0], before.y[0], 1e-9);
    }

    void aWorkbookIsAnsweredAtOnceAndCanBeWatched()
    {
        const Desk page("transport");
        page.window().start();
        const auto sheet = [](const char* name, double position) {
            return io::Sheet{name, {"name", "x", "amount"}, 2, [=](Index k) {
                                 return io::Sheet::Row{name + std::to_string(k), position + double(k), 5.0};
                             }};
        };
        io::writeSheets(page.files().path("book.xlsx"), {sheet("Stores", 3), sheet("Depots", 0)});
        page.window().open({page.files().path("book.xlsx")});
        QTRY_VERIFY(page.notices().contains("This is the exact answer"));
        QCOMPARE(page.find<InputPicker>("Source").input()->measure.labels.at(0), "Depots0");
        VERIFY_CONTAINS(page.find<QLabel>("Answer").text(), "W2 distance: 3");
        page.click("Watch IPOT find it");
        QTRY_COMPARE(cellOf(page, 1, RunList::Name), "IPOT β=0.1");
    }

    void aRunOfOtherDataBringsItsCardsAndCurvesAlong()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        page.window().open(
            {page.files().write("c.csv", histogram(3, 20)), page.files().write("d.csv", histogram(4, 20))});
        QTRY_VERIFY(page.find<ConvergencePlot>().curves().empty());
        page.run("sinkhorn");
        QTRY_COMPARE(page.statuses(), (QStringList{"converged", "settled"}));
        auto& table = page.find<QTableView>("Runs");
        page.window().activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&page.window()));
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                          table.visualRect(table.model()->index(0, RunList::State)).center());
        QCOMPARE(page.find<InputPicker>("Source").input()->title(), "a.csv");
        QTRY_COMPARE(page.find<ConvergencePlot>().curves().size(), 1);
        QCOMPARE(page.find<ConvergencePlot>().curves().at(0).name, "Exact");
    }

    void aSweepSortsPlotsReadsOutAndReplaysAfterSaving()
    {
        const Transport page;
        page.find<QLineEdit>("The tolerance").setText("0.01");
        QTRY_VERIFY(page.window().page()->status().startsWith("Ready"));
        const auto threeValues = [](QDialog& dialog) {
            dialog.findChild<QLineEdit*>()->setText("1, 0.3, 0.1");
            return Desk::accept(dialog);
        };
        QVERIFY(page.command("Sweep a parameter…", {threeValues}));
        QTRY_COMPARE(page.statuses(), QStringList(3, "converged"));
        const Scene::Series curve = page.find<ScenePlot>("Sweep").scene().curves.at(0);
        QCOMPARE(curve.x, (std::vector{0.1, 0.3, 1.0}));
        QVERIFY(std::ranges::is_sorted(curve.y));
        QTRY_COMPARE(page.find<ConvergencePlot>().readingsAt(5).size(), 3);
        QTRY_COMPARE(page.find<ConvergencePlot>().readingsAt(curve.y[2]).size(), 1);
        page.find<QTableView>("Runs").sortByColumn(RunList::Iterations, Qt::AscendingOrder);
        QCOMPARE(cellOf(page, 0, RunList::Name), "IPOT β=0.1");

        const QString path = page.files().path("sweep.otlab");
        QVERIFY(page.command("Save workspace as…", {Desk::choose({path})}));
        QTRY_VERIFY(QFile::exists(path));
        const RunPtr saved = loadWorkspace(path).get<TransportState>().runs.at(0);
        QCOMPARE_GT(saved->frames.size(), 10);
        QCOMPARE(saved->frames.front().iterate.nonzeros(), Index{60} * 70);
    }

    void enterRunsAndAPanelFillsThePage()
    {
        const Transport page;
        page.window().activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&page.window()));
        auto& field = page.find<QLineEdit>("The tolerance");
        field.setFocus();
        field.setText("0.1");
        QTest::keyClick(&field, Qt::Key_Return);
        QTRY_COMPARE(page.statuses(), QStringList("converged"));

        page.find<QToolButton>("Maximize Plan").click();
        QVERIFY(page.find<PlanPlot>().isVisible() && !page.find<ConvergencePlot>().isVisible());
        page.find<QToolButton>("Maximize Plan").click();
        QVERIFY(page.find<ConvergencePlot>().isVisible());
    }

    void everyMethodShowsItsUpdate()
    {
        for (const auto* catalog : {&methods(), &barycenterMethods()}) {
            for (const MethodInfo& info : *catalog)
                QVERIFY2(!typesetFormula(QString::fromStdString(info.id)).isEmpty(), info.id.c_str());
        }
    }
};

QTEST_MAIN(LiveTest)
#include "live_test.moc"
