#include "features/distances/model/state.h"
#include "features/list.h"
#include "features/transport/model/shipment_table.h"
#include "support/checks.h"
#include "support/desk.h"
#include "widgets/plots/matrix_plot.h"
#include "widgets/plots/scene_plot.h"

#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QTableView>

using namespace otlab;
using namespace otlab::testing;

namespace {

QStringList rowsOf(const Desk& page)
{
    const QAbstractItemModel& model = *page.find<QTableView>("Shipment table").model();
    QStringList rows;
    for (int row = 0; row < model.rowCount(); ++row) {
        const auto cell = [&](int column) { return model.index(row, column).data().toString(); };
        rows << cell(ShipmentTable::From) + ">" + cell(ShipmentTable::To) + " " + cell(ShipmentTable::Amount);
    }
    return rows;
}

bool hasConverged(const Desk& page)
{
    return page.window().page()->status().endsWith("·   converged");
}

} // namespace

/// Whole jobs, from the files to the answer on the screen.
class LogisticsTest : public QObject {
    Q_OBJECT

private slots:
    void warehousesShipToStores()
    {
        const Desk page("transport");
        page.window().start();
        page.window().open(
            {page.files().write("w.csv", "name,lat,lon,stock\nWest,50,179,120\nEast,50,-170,80\n"),
             page.files().write("s.csv", "name,lat,lon,demand\nStore 10,51,-179,100\nStore 9,49,-171,50\n")});
        QTRY_VERIFY(page.notices().contains("The totals are 200 and 150"));
        QCOMPARE(page.find<QComboBox>("Cost").currentText(), "Kilometers on the Earth");
        QCOMPARE(page.find<QComboBox>("Method").currentData(), "exact");
        QCOMPARE(page.find<QComboBox>("Kind of problem").currentText(), "Partial");
        QTRY_COMPARE(rowsOf(page), (QStringList{"West>Store 10 100", "East>Store 9 50", "West>left over 20",
                                                "East>left over 30"}));
        VERIFY_CONTAINS(page.find<QLabel>("Answer").text(), "Mass moved: 150 of 200");
        QTRY_COMPARE(page.find<ScenePlot>("Geometry").scene().links.size(), 2);
        QCOMPARE(page.find<ScenePlot>("Geometry").scene().marks.size(), 4);

        page.find<QTableView>("Shipment table").sortByColumn(ShipmentTable::To, Qt::AscendingOrder);
        QTRY_COMPARE(rowsOf(page).at(0), "East>Store 9 50");
        page.find<QLineEdit>("Search the shipments").setText("west");
        QTRY_COMPARE(rowsOf(page), (QStringList{"West>Store 10 100", "West>left over 20"}));
        QVERIFY(page.command("Shipments…", {Desk::choose({page.files().path("out.csv")})}));
        QTRY_COMPARE(page.files().lines("out.csv").size(), 3);
    }

    void aFolderBecomesAMatrixWhoseCellsOpen()
    {
        const Desk page("transport");
        QVERIFY(QDir(page.files().path()).mkdir("many"));
        const QStringList written{page.files().write("many/1.csv", "1\n0\n0\n0\n"),
                                  page.files().write("many/2.csv", "0\n0\n0\n1\n"),
                                  page.files().write("many/10.csv", "0\n1\n0\n0\n"),
                                  page.files().write("many/bad.csv", "1\n-2\n")};
        page.window().start({page.files().path("many")});
        auto& plot = page.find<MatrixPlot>();
        QTRY_VERIFY(hasConverged(page) && plot.picture()->rows.names.size() == std::size_t(written.size()));
        VERIFY_CONTAINS(page.notices(), "bad.csv");
        const auto picture = plot.picture();
        QCOMPARE(picture->rows.names[picture->rows.order[1]], "10.csv");
        QCOMPARE(picture->values[picture->cellAt(0, 2)], 3);
        QCOMPARE(page.find<ScenePlot>("Map").scene().marks.size(), 3);

        QVERIFY(page.command("Save workspace as…", {Desk::choose({page.files().path("many.otlab")})}));
        QTRY_VERIFY(QFile::exists(page.files().path("many.otlab")));
        const auto saved = loadWorkspace(page.files().path("many.otlab")).get<DistancesState>();
        QCOMPARE(saved.answer.value_or(DistanceMatrix()).values.at(1), 3);
        QCOMPARE(saved.faults().size(), 1);

        QTest::mouseClick(plot.findChild<QWidget*>(), Qt::LeftButton, {},
                          plot.cellRect(0, 2).center().toPoint());
        QCOMPARE(page.window().page()->objectName(), "transport");
        QTRY_COMPARE(page.find<QLabel>("Answer").text(), "W2 distance: 3 bins");
    }

    void aTableIsSplitByTheColumnThatRepeats()
    {
        const Desk page("distances");
        page.window().start();
        page.window().open({page.files().write("long.csv", "site,length\nA,1\nA,2\nB,5\nB,6\n")});
        auto& plot = page.find<MatrixPlot>();
        QTRY_VERIFY(hasConverged(page) && plot.picture()->values.size() == 4);
        QCOMPARE(page.find<QComboBox>("Split into").currentText(), "Groups of site");
        QCOMPARE(plot.picture()->values[1], 4);
    }

    void aBarycenterOfSamplesIsExact()
    {
        const Desk page("barycenter");
        page.window().start({page.files().write("a.csv", "length\n0\n1\n2\n"),
                             page.files().write("b.csv", "length\n10\n11\n12\n")});
        QTRY_VERIFY(hasConverged(page));
        QCOMPARE(page.find<QComboBox>("Method").currentData(), "exact");
        const Scene::Series& curve = page.find<ScenePlot>("Barycenter").scene().curves.back();
        VERIFY_NEAR(std::inner_product(curve.x.begin(), curve.x.end(), curve.y.begin(), 0.0), 6, 1e-9);
    }
};

QTEST_MAIN(LogisticsTest)
#include "logistics_test.moc"
