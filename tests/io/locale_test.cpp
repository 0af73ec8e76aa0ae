#include "io/measure_writer.h"
#include "io/reading.h"
#include "io/result_writer.h"
#include "io/table_reader.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QApplication>
#include <QProcess>
#include <clocale>

using namespace otlab;
using namespace otlab::testing;

class LocaleTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        QCOMPARE(QString(std::localeconv()->decimal_point), ",");
        QCOMPARE(QLocale().toString(1234.5), "1.234,5");
    }

    void readsEitherMark()
    {
        for (const char* text : {"x,weight\n1.234,0.25\n-1e3,2\n", "x;weight\n1,234;0,25\n-1.000;2\n"}) {
            const Measure measure = io::measureFrom(io::readTable(files_.write("a.csv", text)), {}).measure;
            QCOMPARE(measure.positions, (std::vector<double>{1.234, -1000}));
            QCOMPARE(measure.weights, (std::vector<double>{0.25, 2}));
        }
    }

    void writesPoints()
    {
        const Plan plan = Plan::fromEntries(2000, 1, {{1500, 0, 1234.5}});
        io::writePlan(files_.path("plan.csv"), plan, {});
        QCOMPARE(files_.lines("plan.csv").value(1), "1500,0,1234.5");
        io::writePlan(files_.path("plan.mtx"), plan, {});
        QCOMPARE(files_.lines("plan.mtx").mid(1), QStringList({"2000 1 1", "1501 1 1234.5"}));
        io::writePlan(files_.path("plan.npy"), plan, {});
        QCOMPARE(io::readTable(files_.path("plan.npy")).at(1500, 0), 1234.5);
        io::writeMeasure(files_.path("saved.csv"), Measure::points({1234.5}, 1, {0.25}));
        QCOMPARE(files_.lines("saved.csv").value(1), "1234.5,0.25");
    }

    void messagesHavePointsToo()
    {
        const QString path = files_.write("bad.csv", "1\n-1234.5\n");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::measureFrom(io::readTable(path), {}); }),
                        "the weight -1234.5 is negative");
    }

private:
    Scratch files_;
};

/// QApplication takes the locale from the environment, so it is compiled and named there first.
int main(int argc, char** argv)
{
    const Scratch locales;
    QProcess compiler;
    compiler.start("localedef", {"-i", "de_DE", "-f", "UTF-8", locales.path("de_DE.UTF-8")});
    if (!compiler.waitForFinished(-1) || compiler.exitCode() != 0) {
        qCritical("localedef could not compile a German locale: is the package locales installed?");
        return 1;
    }
    qputenv("LOCPATH", locales.path().toLocal8Bit());
    qputenv("LC_ALL", "de_DE.UTF-8");
    const QApplication application(argc, argv);
    LocaleTest test;
    return QTest::qExec(&test, argc, argv);
}

#include "locale_test.moc"
