#include "core/inputs/inputs.h"
#include "otlab/barycenter.h"
#include "support/checks.h"
#include "support/scratch.h"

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
        QTest::newRow("no labels") << "1,2,3\n4,5,6"
                                   << "of from.csv and to.csv, so those were taken in order";
        QTest::newRow("sorted") << ",Bern,Oslo,Rome\nGraz,6,4,5\nKiel,3,1,2" << "by their labels";
        QTest::newRow("another case") << "from,BERN,oslo,Rome\n graz,6,4,5\nKiel,3,1,2" << "by their labels";
        QTest::newRow("only a header") << "Rome,Oslo,Bern\n2,1,3\n5,4,6" << "of from.csv, so those";
        QTest::newRow("turned") << ",Graz,Kiel\nOslo,4,1\nRome,5,2\nBern,6,3" << "transposed";
        QTest::newRow("more places") << ",Oslo,Lyon,Rome,Bern\nKiel,1,9,2,3\nCork,9,9,9,9\nGraz,4,9,5,6"
                                     << "by their labels";
        QTest::newRow("other names") << ",Oslo,Roma,Bern\nKiel,1,2,3\nGraz,4,5,6"
                                     << "of to.csv, so those";
    }

    void costsFollowTheirLabels()
    {
        QFETCH(QString, matrix);
        QFETCH(QString, note);
        const ReadyProblem paired(shipping(matrix.toUtf8()));
        QCOMPARE(paired.problem().costs->values, std::vector<double>({1, 2, 3, 4, 5, 6}));
        QCOMPARE(paired.pairing.note.isEmpty(), note.isEmpty());
        VERIFY_CONTAINS(paired.pairing.note, note);
    }

    void labelsAsOtherProgramsWriteThem_data()
    {
        QTest::addColumn<QString>("source");
        QTest::addColumn<QString>("target");
        QTest::addColumn<QString>("matrix");
        const auto row = [](const char* name, const char* source, const char* target, const char* matrix) {
            QTest::newRow(name) << source << target << matrix;
        };
        row("R's header, among all places", "k,mass|A,1|B,1", "k,mass|New York,1|C,1",
            ",A,B,C,New.York|A,0,0,2,1|B,0,0,4,3|C,9,9,0,0|New York,9,9,0,0");
        row("a header that names the sources", "k,mass|A,1|B,1", "1|1", "A,B|1,2|3,4");
        row("square, with a header only", "k,mass|B,1|A,1", "k,mass|B,1|A,1", "A,B|4,3|2,1");
        row("square, with a first column only", "k,mass|B,1|A,1", "k,mass|B,1|A,1", "A,4,3|B,2,1");
        row("a name twice", "k,mass|A,1|A,1", "k,mass|A,1|A,1", ",A,A.1|A,1,2|A,3,4");
        row("only case differs", "k,mass|a,1|A,1", "k,mass|x,1|y,1", ",x,y|A,3,4|a,1,2");
        row("numeric IDs", "plant_id,mass|12,1|11,1", "store_id,mass|202,1|201,1", ",201,202|11,4,3|12,2,1");
        row("IDs beside pandas' count", "id,mass|1,1|2,1", "k,mass|x,1|y,1", ",x,y|0,1,2|1,3,4");
        row("a column of remarks", "k,mass|B,1|A,1", "k,mass|x,1|y,1", ",x,y,remark|A,3,4,far|B,1,2,near");
        row("Idaho", "k,mass|OR,1|WA,1", "k,mass|ID,1|WA,1", ",WA,ID|WA,4,3|OR,2,1");
        row("two text columns", "k,land,mass|Kiel,DE,1|Graz,AT,1", "k,mass|x,1|y,1",
            ",x,y|Graz,3,4|Kiel,1,2");
    }

    void labelsAsOtherProgramsWriteThem()
    {
        QFETCH(QString, source);
        QFETCH(QString, target);
        QFETCH(QString, matrix);
        const auto file = [&](const QString& name, QString lines) {
            return files_.write(name, lines.replace('|', '\n').toUtf8());
        };
        const ReadyProblem paired(Setup{loadInput(file("s.csv", source)),
                                        loadInput(file("t.csv", target)),
                                        {.costs = loadCosts(file("c.csv", matrix)).matrix}});
        QCOMPARE(paired.problem().costs->values, std::vector<double>({1, 2, 3, 4}));
    }

    void aStoredPairingMustFit()
    {
        const Setup setup = shipping("1,2,3\n4,5,6");
        for (const Pairing& pairing :
             {Pairing{.sources = {0, 2}}, Pairing{.targets = {0}}, Pairing{.axes = {0}}})
            VERIFY_CONTAINS(thrown<InputError>([&] { const ReadyProblem paired(setup, pairing); }),
                            "does not fit");
    }

    void aBarycenterRefusesSwappedCoordinates()
    {
        const BarycenterProblem problem{{loadInput(files_.write("a.csv", "lon,lat\n0,1\n1,0"))->measure,
                                         loadInput(files_.write("b.csv", "lat,lon\n0,1\n1,0"))->measure}};
        VERIFY_CONTAINS(thrown<InputError>([&] { validate(problem, {"ipot-wb"}); }), "in another order");
    }

    void labelsThatSettleNothingAreRefused()
    {
        const auto faultOf = [&](const QByteArray& matrix) {
            return thrown<InputError>([&] { const ReadyProblem paired(shipping(matrix)); });
        };
        VERIFY_CONTAINS(faultOf(",Bern,Oslo,Roma\nKiel,3,1,2\nGraz,6,4,5"), "no column is called \"Rome\"");
        VERIFY_CONTAINS(faultOf(",Oslo,Rome,Bern\nGraz,4,5,6\nKiel,1,2,3\nGraz,7,8,9"),
                        "more than one row is called \"Graz\"");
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
        QTest::newRow("other spellings") << "Latitude,lng\n3,1" << "" << 0.0 << "matched by name";
        QTest::newRow("other names, picked") << "x,y\n1,3" << "x,y" << 0.0 << "lon with x, lat with y";
    }

    void coordinatesFollowTheirNames()
    {
        QFETCH(QString, target);
        QFETCH(QString, chosen);
        QFETCH(double, cost);
        QFETCH(QString, note);
        const ReadyProblem paired(Setup{loadInput(files_.write("here.csv", "lon,lat\n1,3")),
                                        loadInput(files_.write("there.csv", target.toUtf8()),
                                                  {.coordinates = chosen.split(',', Qt::SkipEmptyParts)})});
        QCOMPARE(solve(paired.problem(), {}).last.objective, cost);
        QCOMPARE(paired.pairing.note.isEmpty(), note.isEmpty());
        VERIFY_CONTAINS(paired.pairing.note, note);
    }

private:
    [[nodiscard]] Setup shipping(const QByteArray& matrix) const
    {
        return {loadInput(files_.write("from.csv", "city,supply\nKiel,2\nGraz,1")),
                loadInput(files_.write("to.csv", "city,demand\nOslo,1\nRome,1\nBern,1")),
                {.costs = loadCosts(files_.write("costs.csv", matrix)).matrix}};
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(PairingTest)
#include "pairing_test.moc"
