#include "otlab/methods.h"
#include "support/checks.h"
#include "support/plan_book.h"
#include "support/scratch.h"

#include <QImageReader>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QPainter>
#include <QProcess>

using namespace otlab::testing;

namespace {

struct Outcome {
    [[nodiscard]] QJsonObject json() const { return QJsonDocument::fromJson(output).object(); }

    int exitCode; ///< -1 for a crash or a hang
    QByteArray output;
    QString errors;
};

/// Runs the program in the folder, without a display.
Outcome runIn(const Scratch& folder, const QString& words, const QString& outputFile = {})
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
        environment.remove(variable);
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"})
        environment.insert(variable, folder.path("home"));
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder.path());
    process.setStandardOutputFile(outputFile);
    process.start(OTLAB_PROGRAM, words.split(' '));
    const bool exited = process.waitForFinished() && process.exitStatus() == QProcess::NormalExit;
    return {exited ? process.exitCode() : -1, process.readAllStandardOutput(),
            process.readAllStandardError()};
}

} // namespace

class CommandsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        const QStringList written{files_.write("a.csv", "1\n3\n0\n0\n"),
                                  files_.write("b.csv", "0\n0\n1\n3\n"),
                                  files_.write("bad.csv", "1\n-2\n"),
                                  files_.write("warm.png", warmPhoto()),
                                  files_.write("cool.png", coolPhoto()),
                                  PlanBook().write(files_.path("book.xlsx")),
                                  PlanBook{.northToAsh = NAN}.write(files_.path("blank.xlsx")),
                                  PlanBook{.southToAsh = "ask"}.write(files_.path("words.xlsx")),
                                  PlanBook{.hasPrices = false}.write(files_.path("lists.xlsx"))};
        QVERIFY(std::ranges::all_of(written, [](const QString& path) { return QFile::exists(path); }));
    }

    void exitsWithTheRightCode_data()
    {
        QTest::addColumn<int>("code");
        QTest::addColumn<QString>("message");
        QTest::newRow("--help") << 0 << "Usage";
        QTest::newRow("solve --help") << 0 << "--method";
        QTest::newRow("solve a.csv b.csv") << 0 << "converged";
        QTest::newRow("solve a.csv b.csv --unbalanced 1") << 0 << "unbalanced";
        QTest::newRow("solve a.csv absent.csv") << 1 << "absent.csv: there is no such file";
        QTest::newRow("solve a.csv bad.csv") << 1 << "bad.csv: line 2";
        QTest::newRow("solve a.csv b.csv --plan a.csv") << 1 << "never overwritten";
        QTest::newRow("color warm.png --like a.csv -o out.png") << 1 << "a.csv";
        QTest::newRow("solve blank.xlsx") << 1 << "Prices: line 2, column 2 (Ash): the cell is empty";
        QTest::newRow("solve words.xlsx") << 1 << "line 3, column 2 (Ash): \"ask\" is not a number";
        QTest::newRow("solve lists.xlsx") << 1 << "no sheet of prices";
        QTest::newRow("solve book.xlsx --metric euclidean") << 2 << "holds the costs";
        QTest::newRow("solve a.csv") << 2 << "an argument is missing";
        QTest::newRow("solve a.csv b.csv --plan p.csv --plan q.csv") << 2 << "--plan is given twice";
        QTest::newRow("distances a.csv b.csv -o p.csv --output q.csv") << 2 << "--output is given twice";
        QTest::newRow("solve a.csv b.csv --method ipot --set beta=1 --set beta=2") << 2 << "beta twice";
        QTest::newRow("solve a.csv b.csv --tol 0.1 --tol 0.1") << 0 << "converged";
        QTest::newRow("resolve") << 2 << "not a command";
        QTest::newRow("solve a.csv b.csv --colour") << 2 << "colour";
        QTest::newRow("solve a.csv b.csv --method simplex") << 2 << "the methods are exact";
        QTest::newRow("solve a.csv b.csv --method ipot --set beta=-1") << 2 << "above 0";
        QTest::newRow("color warm.png -o out.png") << 2 << "--like";
        QTest::newRow("solve --example bumps --method ipot --max-iter 2") << 3 << "limit";
        QTest::newRow("solve a.csv b.csv --save absent/work.otlab") << 1 << "there is no folder";
        QTest::newRow("sweep a.csv b.csv --out swept") << 2 << "--vary is missing";
        QTest::newRow("sweep a.csv b.csv --vary beta=1 --out swept") << 2 << "exact has no parameter";
        QTest::newRow("sweep a.csv b.csv --vary tol=1 --shard 3/2 --out swept") << 2 << "I from 1 to N";
        QTest::newRow("sweep --example bumps --method ipot --vary beta=1,2 --max-iter 2 --out swept")
            << 3 << "limit";
        QTest::newRow("sweep a.csv b.csv --vary nu=1 --vary l1=1 --out swept")
            << 2 << "this problem is quadratic";
        QTest::newRow("study --list") << 0 << "unbalanced-rates";
        QTest::newRow("study alchemy --out studied") << 2 << "the studies are entropic-proximal";
        QTest::newRow("barycenter a.csv -o q.csv") << 2 << "an argument is missing";
        QTest::newRow("barycenter a.csv b.csv --weights 1 -o q.csv") << 2 << "one for each";
        QTest::newRow("barycenter a.csv b.csv -o q.png") << 2 << "must end in .csv, .npy";
        QTest::newRow("barycenter a.csv warm.png -o q.csv") << 1 << "grids of one shape";
        QTest::newRow("solve a.csv b.csv --power 3") << 0 << "W3 distance  2";
        QTest::newRow("solve a.csv b.csv --partial 9") << 1 << "more than the smaller total";
        QTest::newRow("solve a.csv b.csv --shipments b.csv") << 1 << "never overwritten";
        QTest::newRow("solve --example logistics") << 0 << "mass moved   1,220 of 1,360";
        QTest::newRow("distances a.csv -o d.csv") << 2 << "--rows or --group";
        QTest::newRow("distances a.csv b.csv -o a.csv") << 1 << "never overwritten";
        QTest::newRow("distances a.csv b.csv --method sinkhorn --max-iter 1 --set epsilon=1 -o d.csv")
            << 3 << "unconverged";
        QTest::newRow("merge a.csv -o d.csv") << 1 << "not a shard";
        QTest::newRow("solve a.csv b.csv --plot p.pdf --size 85x60") << 2 << "85x60mm";
        QTest::newRow("solve a.csv b.csv --plot p.pdf --size 30x20mm --font-size 20")
            << 2 << "too small for its text";
        QTest::newRow("solve a.csv b.csv --plot p.pdf --ylim 2,1") << 2 << "LOW,HIGH";
        QTest::newRow("show a.csv") << 1 << "a.csv";
        QTest::newRow("fit a.csv --method ieppa -o made.csv") << 2 << "ipot, sinkhorn, exact";
    }

    void exitsWithTheRightCode()
    {
        QFETCH(int, code);
        QFETCH(QString, message);
        const Outcome outcome = runIn(files_, QTest::currentDataTag());
        QVERIFY2(outcome.exitCode == code,
                 qPrintable(QString::number(outcome.exitCode) + " " + outcome.errors));
        const QString said = code == 1 || code == 2 ? outcome.errors : QString(outcome.output);
        VERIFY_CONTAINS(said, message);
    }

    void figuresHaveTheirSizeAndComeAgainFromAWorkspace()
    {
        const Outcome solved = runIn(
            files_,
            "solve --example bumps --method ipot --tol 0.001 --json --save w.otlab --figure f.png --size 7x3in --dpi 100");
        QCOMPARE(QImage(files_.path("f.png")).size(), QSize(700, 300));
        QCOMPARE(runIn(files_, "show w.otlab --json").json().value("runs")[0]["distance"],
                 solved.json().value("distance"));
        QCOMPARE(runIn(files_, "show w.otlab --run 1 --plot f.svg --heatmap f.gif --size 85x60mm").exitCode,
                 0);
        VERIFY_CONTAINS(files_.read("f.svg"), R"(width="85mm" height="60mm")");
        VERIFY_CONTAINS(files_.read("f.svg"), "10⁻²");
        QCOMPARE_GT(QImageReader(files_.path("f.gif")).imageCount(), 10);
        VERIFY_CONTAINS(runIn(files_, "show w.otlab --run 2").errors, "one of 1");
    }

    void distancesKeepTheGoodPairs()
    {
        const Outcome outcome =
            runIn(files_, "distances a.csv bad.csv --against b.csv a.csv -o d.csv --json");
        QCOMPARE(outcome.exitCode, 1);
        VERIFY_CONTAINS(outcome.errors, "bad.csv: line 2");
        QCOMPARE(files_.read("d.csv"), ",b.csv,a.csv\na.csv,2,0\nbad.csv,,\n");
        QCOMPARE(outcome.json()["done"], 2);
    }

    void mergeNamesMissingAndForeignShards()
    {
        for (const char* shard : {"1/2 -o 1.npy", "2/2 -o 2.xlsx", "2/2 -o other.npy --metric cityblock"})
            QCOMPARE(runIn(files_, QString("distances a.csv b.csv --shard ") + shard).exitCode, 0);
        QCOMPARE(runIn(files_, "merge 2.xlsx 1.npy -o whole.csv").exitCode, 0);
        QCOMPARE(files_.read("whole.csv"), ",a.csv,b.csv\na.csv,0,2\nb.csv,2,0\n");
        const Outcome half = runIn(files_, "merge 1.npy -o half.csv");
        QCOMPARE(half.exitCode, 3);
        VERIFY_CONTAINS(half.errors, "missing: 2/2");
        VERIFY_CONTAINS(runIn(files_, "merge 1.npy other.npy -o mixed.csv").errors,
                        "other.npy: it belongs to another job");
        QVERIFY(files_.read("mixed.csv").isEmpty());
    }

    void mergeJoinsASweep()
    {
        for (const char* shard : {"1/2 --out part1", "2/2 --out part2"})
            QCOMPARE(runIn(files_, QString("sweep a.csv b.csv --vary power=1,2,3 --shard ") + shard).exitCode,
                     0);
        QCOMPARE(runIn(files_, "merge part2 part1 -o joined").exitCode, 0);
        const QStringList lines = files_.lines("joined/summary.csv");
        QCOMPARE(lines.size(), 4);
        QVERIFY(lines[2].startsWith("2,2,") && lines[2].endsWith(",2,4,1"));
        QCOMPARE(runIn(files_, "merge part1 -o joined").exitCode, 3);
    }

    void solveWritesItsOutputs()
    {
        const Outcome outcome = runIn(
            files_,
            "solve a.csv b.csv --json --plan plan.csv --history history.csv --plot plot.svg --heatmap plan.png");
        QCOMPARE(outcome.exitCode, 0);
        QCOMPARE(outcome.json()["status"].toString(), "converged");
        QCOMPARE(outcome.json()["objective"].toDouble(), 4.0);
        QCOMPARE(files_.read("plan.csv"), "source,target,mass\n0,2,0.25\n1,3,0.75\n");
        QCOMPARE_GE(files_.lines("history.csv").size(), 2);
        QVERIFY(files_.read("plot.svg").contains("<svg"));
        QVERIFY(!QImage(files_.path("plan.png")).isNull());
    }

    void shardsAddUpToTheSweep()
    {
        const QString sweep =
            "sweep a.csv b.csv --vary method=exact,sinkhorn --vary epsilon=1,0.1,0.01 --out ";
        const auto rowsOf = [&](const QString& folder) {
            QStringList rows;
            for (const QString& line : files_.lines(folder + "/summary.csv").mid(1))
                rows << line.section(',', 0, 5);
            return rows;
        };
        QCOMPARE(runIn(files_, sweep + "all").exitCode, 0);
        QCOMPARE(rowsOf("all").size(), 4);
        QVERIFY(files_.lines("all/summary.csv")[0].startsWith("method,epsilon,run,name,status,objective,"));
        QVERIFY(files_.lines("all/histories/4.csv").size() > 1 &&
                !QImage(files_.path("all/convergence.png")).isNull());
        QCOMPARE(runIn(files_, sweep + "odd --shard 1/2").exitCode, 0);
        QCOMPARE(runIn(files_, sweep + "even --shard 2/2").exitCode, 0);
        QCOMPARE(rowsOf("all"),
                 QStringList({rowsOf("odd")[0], rowsOf("even")[0], rowsOf("odd")[1], rowsOf("even")[1]}));
    }

    void aFailedRunDoesNotStopASweep()
    {
        const QString costs = files_.write("forbidding.csv", "0,1,2,inf\n1,0,1,2\n2,1,0,1\n3,2,1,0\n");
        const Outcome outcome =
            runIn(files_, "sweep a.csv b.csv --cost " + costs + " --vary method=ipot,exact --out mixed");
        QCOMPARE(outcome.exitCode, 1);
        VERIFY_CONTAINS(outcome.errors, "forbids some pairs");
        VERIFY_CONTAINS(files_.lines("mixed/summary.csv")[1], ",failed,");
        VERIFY_CONTAINS(files_.lines("mixed/summary.csv")[2], ",converged,");
    }

    void aStudyWritesItsTableAndFigures()
    {
        const Outcome outcome = runIn(files_, "study unbalanced-inertia --quick --format svg --out studied");
        QCOMPARE(outcome.exitCode, 0);
        VERIFY_CONTAINS(outcome.output, "AIBPUOT");
        QCOMPARE(files_.lines("studied/summary.csv").size(), 7);
        QVERIFY(files_.read("studied/with-and-without-inertia.svg").contains("true gap"));
        QVERIFY(files_.read("studied/workspace.otlab").startsWith("PK"));
    }

    void barycenterWritesTheMeasureBetween()
    {
        const Outcome outcome = runIn(files_, "barycenter a.csv b.csv --tol 1e-9 -o q.csv --json");
        QCOMPARE(outcome.exitCode, 0);
        VERIFY_NEAR(outcome.json()["objective"].toDouble(), 1, 1e-8);
        VERIFY_NEAR(files_.lines("q.csv")[2].section(',', 1).toDouble(), 0.25, 1e-8);
        VERIFY_NEAR(files_.lines("q.csv")[3].section(',', 1).toDouble(), 0.75, 1e-8);
    }

    void fitTakesAColumnForSamples()
    {
        const Outcome outcome = runIn(files_, "fit a.csv --steps 20 --batch 16 --count 7 -o made.csv --json");
        QCOMPARE(outcome.exitCode, 0);
        QCOMPARE(outcome.json().value("data")["read_as"], "points");
        QCOMPARE(files_.lines("made.csv").size(), 1 + 7);
    }

    void aWorkbookKeepsItsAmounts()
    {
        const QJsonObject summary = runIn(files_, "solve book.xlsx --json").json();
        QCOMPARE(summary["total_cost"], 170);
        VERIFY_NEAR(summary["moved"].toDouble(), 50, 1e-9);
    }

    void aShrunkImageKeepsItsPixelsAndAResizedOneSaysThatItDoesNot_data()
    {
        QTest::addColumn<double>("distance");
        QTest::addColumn<QString>("unit");
        QTest::newRow("--shrink 1") << 12.0 << "pixels";
        QTest::newRow("--shrink 3") << 12.0 << "pixels";
        QTest::newRow("--shrink 3 --method ipot --tol 1e-9") << 12.0 << "pixels";
        QTest::newRow("--shrink 3 --metric cityblock --method ipot --tol 1e-9") << 12.0 << "pixels";
        QTest::newRow("--source-shrink 3 --method ipot --tol 1e-9") << std::sqrt(144 + 4.0 / 3) << "pixels";
        QTest::newRow("--resize 10") << 4.0 << "resized cells";
    }

    void aShrunkImageKeepsItsPixelsAndAResizedOneSaysThatItDoesNot()
    {
        QFETCH(double, distance);
        QFETCH(QString, unit);
        for (const int left : {0, 12}) {
            QImage image(30, 30, QImage::Format_Grayscale8);
            image.fill(Qt::black);
            QPainter(&image).fillRect(left, 0, 15, 30, Qt::white);
            QVERIFY(QFile::exists(files_.write(QString("%1.png").arg(left), image)));
        }
        const QString options = QTest::currentDataTag();
        const QJsonObject summary =
            runIn(files_, "solve 0.png 12.png --json --save s.otlab " + options).json();
        VERIFY_NEAR(summary["distance"].toDouble(), distance, 1e-6);
        QCOMPARE(summary["unit"], unit);
        const QJsonObject stored = runIn(files_, "show s.otlab --run 1 --json --shipments s.csv").json();
        QCOMPARE(stored["unit"], unit);
        double cost = 0;
        for (const QString& line : files_.lines("s.csv").mid(1))
            cost += line.section(',', 4).toDouble();
        VERIFY_NEAR(cost / summary["total_cost"].toDouble(), 1, 1e-6);
    }

    void datesHaveTheirUnit()
    {
        const QStringList written{files_.write("early.csv", "date,count\n2024-01-01,1\n2024-01-02,1\n"),
                                  files_.write("late.csv", "date,count\n2024-01-08,1\n2024-01-09,1\n")};
        VERIFY_CONTAINS(runIn(files_, "solve " + written.join(' ')).output, "7 days");
        QCOMPARE(runIn(files_, "solve a.csv b.csv --json").json()["unit"], QJsonValue::Null);
    }

    void aFullStandardOutputIsAFailure()
    {
        const Outcome outcome = runIn(files_, "solve a.csv b.csv --json", "/dev/full");
        QCOMPARE(outcome.exitCode, 1);
        VERIFY_CONTAINS(outcome.errors, "No space left");
    }

    void aBarycenterTakesAnyNumberOfFiles()
    {
        const Outcome outcome =
            runIn(files_, "barycenter" + QString(" a.csv b.csv").repeated(501) + " -o many.csv --json");
        QCOMPARE(outcome.exitCode, 0);
        QCOMPARE(outcome.json()["inputs"].toArray().size(), 1002);
    }

    void methodsListsTheCatalog()
    {
        const QJsonArray listed = runIn(files_, "methods --json").json()["methods"].toArray();
        QCOMPARE(listed.size(), std::ssize(otlab::methods()));
        for (qsizetype k = 0; k < listed.size(); ++k)
            QCOMPARE(listed[k]["id"].toString().toStdString(), otlab::methods()[k].id);
    }

    void colorWritesThePhoto()
    {
        QCOMPARE(runIn(files_, "color warm.png --like cool.png -o out.png --lut look.cube --mode palette")
                     .exitCode,
                 0);
        const QImage written(files_.path("out.png"));
        QCOMPARE(written.size(), warmPhoto().size());
        QCOMPARE_LE(difference(meanColor(written), meanColor(coolPhoto())), 6);
        QVERIFY(files_.read("look.cube").contains("LUT_3D_SIZE"));
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(CommandsTest)
#include "commands_test.moc"
