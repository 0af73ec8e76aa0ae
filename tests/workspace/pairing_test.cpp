#include "otlab/solve.h"
#include "support/checks.h"
#include "support/scratch.h"
#include "workspace/inputs.h"

using namespace otlab;
using namespace otlab::testing;

class PairingTest : public QObject {
    Q_OBJECT

private slots:
    void costsFollowTheirLabels_data()
    {
        QTest::addColumn<QString>("matrix");
        QTest::addColumn<QString>("note");
        QTest::newRow("in order") << ",Oslo,Rome,Bern\nKiel,1,2,3\nGraz,4,5,6" << "";
        QTest::newRow("no labels") << "1,2,3\n4,5,6" << "";
        QTest::newRow("sorted") << ",Bern,Oslo,Rome\nGraz,6,4,5\nKiel,3,1,2" << "by their labels";
        QTest::newRow("another case") << "from,BERN,oslo,Rome\n graz,6,4,5\nKiel,3,1,2" << "by their labels";
        QTest::newRow("only a header") << "Rome,Oslo,Bern\n2,1,3\n5,4,6" << "by their labels";
        QTest::newRow("turned") << ",Graz,Kiel\nOslo,4,1\nRome,5,2\nBern,6,3" << "by their labels";
        QTest::newRow("more places") << ",Oslo,Lyon,Rome,Bern\nKiel,1,9,2,3\nCork,9,9,9,9\nGraz,4,9,5,6"
                                     << "by their labels";
        QTest::newRow("other names") << ",Oslo,Roma,Bern\nKiel,1,2,3\nGraz,4,5,6"
                                     << "of to.csv, so its points";
    }

    void costsFollowTheirLabels()
    {
        QFETCH(QString, matrix);
        QFETCH(QString, note);
        const Case paired(shipping(matrix.toUtf8()));
        QCOMPARE(paired.problem().costs->values, std::vector<double>({1, 2, 3, 4, 5, 6}));
        QCOMPARE(paired.note.isEmpty(), note.isEmpty());
        VERIFY_CONTAINS(paired.note, note);
    }

    void labelsThatSettleNothingAreRefused()
    {
        const auto faultOf = [&](const QByteArray& matrix) {
            return thrown<InputError>([&] { const Case paired(shipping(matrix)); });
        };
        VERIFY_CONTAINS(faultOf(",Bern,Oslo,Roma\nKiel,3,1,2\nGraz,6,4,5"), "none is called \"Rome\"");
        VERIFY_CONTAINS(faultOf(",Oslo,Rome,Bern\nGraz,4,5,6\nKiel,1,2,3\nGraz,7,8,9"),
                        "more than one is called \"Graz\"");
    }

    void coordinatesFollowTheirNames_data()
    {
        QTest::addColumn<QString>("target");
        QTest::addColumn<QString>("chosen");
        QTest::addColumn<double>("cost");
        QTest::addColumn<QString>("note");
        QTest::newRow("in order") << "lon,lat\n1,3" << "" << 0.0 << "";
        QTest::newRow("swapped") << "Lat,Lon\n3,1" << "" << 0.0 << "matched by name";
        QTest::newRow("picked as they stand") << "lat,z,lon\n3,9,1" << "lat,lon" << 0.0 << "matched by name";
        QTest::newRow("swapped on purpose") << "lon,lat\n1,3" << "lat,lon" << 8.0 << "";
        QTest::newRow("other names") << "lat,lng\n3,1" << "" << 8.0 << "lon with lat, lat with lng";
    }

    void coordinatesFollowTheirNames()
    {
        QFETCH(QString, target);
        QFETCH(QString, chosen);
        QFETCH(double, cost);
        QFETCH(QString, note);
        const Case paired(Setup{loadInput(files_.write("here.csv", "lon,lat\n1,3")),
                                loadInput(files_.write("there.csv", target.toUtf8()),
                                          {.coordinates = chosen.split(',', Qt::SkipEmptyParts)})});
        QCOMPARE(solve(paired.problem(), {}).last.objective, cost);
        QCOMPARE(paired.note.isEmpty(), note.isEmpty());
        VERIFY_CONTAINS(paired.note, note);
    }

private:
    [[nodiscard]] Setup shipping(const QByteArray& matrix) const
    {
        return {loadInput(files_.write("from.csv", "city,supply\nKiel,2\nGraz,1")),
                loadInput(files_.write("to.csv", "city,demand\nOslo,1\nRome,1\nBern,1")),
                {.costs = loadCosts(files_.write("costs.csv", matrix))}};
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(PairingTest)
#include "pairing_test.moc"
