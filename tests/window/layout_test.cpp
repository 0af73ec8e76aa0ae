#include "support/transport_desk.h"

#include <QHeaderView>
#include <QTest>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// The rows of a plan's picture in which its dark ground shows.
int heightOfHeatmap(const Desk& page)
{
    const QImage drawn = page.find<PlanPlot>().grab().toImage();
    int rows = 0;
    for (int y = 0; y < drawn.height(); ++y)
        rows += drawn.pixelColor(drawn.width() / 5, y).lightness() < 30 ? 1 : 0;
    return rows;
}

} // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    void everyPageFitsHalfAScreen()
    {
        const Desk page("transport");
        page.window().start();
        for (const char* name : {"transport", "color", "barycenter", "generator", "studies", "distances"}) {
            page.window().showPage(name);
            QCoreApplication::processEvents();
            const QSize least = page.window().minimumSizeHint();
            QVERIFY2(least.width() <= 960 && least.height() <= 720, name);
        }
    }

    void theGapAndTheTimeStayInView()
    {
        const Transport page;
        page.window().resize(960, 720);
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        QVERIFY(page.command("Warehouses and stores"));
        QTRY_COMPARE(page.statuses(), QStringList(2, "converged"));
        const auto& table = page.find<QTableView>("Runs");
        QVERIFY(!table.isColumnHidden(RunList::Gap) && !table.isColumnHidden(RunList::Time));
        QTRY_VERIFY(table.horizontalHeader()->length() <= table.viewport()->width());
        QCOMPARE(table.model()->index(1, RunList::Name).data(Qt::AccessibleDescriptionRole),
                 "Warehouses → Stores");

        const auto swatch = table.model()->index(0, RunList::Name).data(Qt::DecorationRole).value<QIcon>();
        QCOMPARE(swatch.pixmap(10, QIcon::Selected).toImage(), swatch.pixmap(10).toImage());
    }

    void aPlanGetsBackTheRoomThatNamesTook()
    {
        const Transport page;
        page.run("exact");
        QTRY_VERIFY(page.statuses() == QStringList("converged") && heightOfHeatmap(page) > 50);
        QTest::qWait(100);
        const int before = heightOfHeatmap(page);
        QVERIFY(page.command("Warehouses and stores"));
        QTRY_VERIFY(page.statuses().size() == 2 && !page.heatmap().empty() &&
                    heightOfHeatmap(page) < before - 20);
        QVERIFY(page.command("Undo"));
        QTRY_VERIFY(heightOfHeatmap(page) >= before - 5);
    }
};

QTEST_MAIN(LayoutTest)
#include "layout_test.moc"
