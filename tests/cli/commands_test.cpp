#include "otlab/methods.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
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
Outcome runIn(const Scratch& folder, const QString& words)
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
        environment.remove(variable);
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"})
        environment.insert(variable, folder.path("home"));
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder.path());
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
                                  files_.write("b.csv", "0\n0\n1\n3\n"), files_.write("bad.csv", "1\n-2\n"),
                                  files_.write("warm.png", warmPhoto()),
                                  files_.write("cool.png", coolPhoto())};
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
        QTest::newRow("resolve") << 2 << "not a command";
        QTest::newRow("solve a.csv b.csv --colour") << 2 << "colour";
        QTest::newRow("solve a.csv b.csv --method simplex") << 2 << "the methods are exact";
        QTest::newRow("solve a.csv b.csv --method ipot --set beta=-1") << 2 << "above 0";
        QTest::newRow("color warm.png -o out.png") << 2 << "--like";
        QTest::newRow("solve --example bumps --method ipot --max-iter 2") << 3 << "limit";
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

    void methodsListsTheCatalog()
    {
        const QJsonArray listed = runIn(files_, "methods --json").json()["methods"].toArray();
        QCOMPARE(listed.size(), std::ssize(otlab::methods()));
        for (qsizetype k = 0; k < listed.size(); ++k)
            QCOMPARE(listed[k]["id"].toString().toStdString(), otlab::methods()[k].id);
    }

    void colorWritesThePhoto()
    {
        QCOMPARE(runIn(files_, "color warm.png --like cool.png -o out.png --lut look.cube").exitCode, 0);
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
