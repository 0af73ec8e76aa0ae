#include "io/files.h"
#include "io/measure_writer.h"
#include "io/photo.h"
#include "io/protection.h"
#include "io/reading.h"
#include "io/result_writer.h"
#include "io/table_reader.h"
#include "io/tables/text_table.h"
#include "support/checks.h"
#include "support/full_disk.h"
#include "support/problems.h"
#include "support/scratch.h"

#include <QDir>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

Measure parsed(const QByteArray& text)
{
    return io::measureFrom(io::parseTextTable("data.csv", text), {}).measure;
}

/// The JPEG with an EXIF segment that holds nothing but an orientation.
QByteArray withOrientation(QByteArray jpeg, int orientation)
{
    QByteArray exif =
        QByteArray::fromHex("ffe1 0022 457869660000 4d4d002a 00000008 0001 0112 0003 00000001 00");
    exif += char(orientation) + QByteArray(6, '\0');
    return jpeg.insert(2, exif);
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void readsTheUsualDialects_data()
    {
        QTest::addColumn<QByteArray>("text");
        const auto add = [](const char* title, const QByteArray& text) { QTest::newRow(title) << text; };
        add("commas", "x,y,weight\n1.5,2,3\n4,-5,0.25\n");
        add("no last newline", "x,y,weight\n1.5,2,3\n4,-5,0.25");
        add("tabs and CRLF", "x\ty\tweight\r\n1.5\t2\t3\r\n4\t-5\t0.25\r\n");
        add("semicolons and decimal commas", "x;y;weight\n1,5;2;3\n4;-5;0,25\n");
        add("aligned by spaces", "  x    y  weight\n1.5    2       3\n  4   -5    0.25\n");
        add("quoted", "\"x\",\"y\",\"weight\"\n\"1.5\",\"2\",\"3\"\n\"4\",\"-5\",\"0.25\"\n");
        add("comments and blank lines", "# made by hand\nx,y,weight\n\n1.5,2,3\n# more\n4,-5,2.5e-1\n\n");
        add("a row of units", "name,x,y,weight\n,-,-,[kg]\na,1.5,2,3\nb,4,-5,0.25\n");
        add("a pandas index", ",x,y,weight\n0,1.5,2,3\n1,4,-5,0.25\n");
        add("weights first, and labels", "mass,name,x,y\n3,\"Paris, TX\",1.5,2\n0.25,Rome,4,-5\n");
        add("UTF-8 with a mark", "\xef\xbb\xbfx,y,weight\n1.5,2,3\n4,-5,0.25\n");
        QByteArray wide("\xff\xfe");
        for (const char letter : QByteArray("x\ty\tweight\n1.5\t2\t3\n4\t-5\t0.25\n"))
            wide.append(letter).append('\0');
        add("UTF-16", wide);
    }

    void whatStandsAboveOneColumnIsNotAlwaysItsHeader()
    {
        const std::vector<double> weights{0.5, 2};
        QCOMPARE(parsed("Spring survey\n\n0.5\n2\n").weights, weights);
        QCOMPARE(parsed("sep=;\n0.5\n2\n").weights, weights);
        QCOMPARE(parsed("x\n0.5\n2\n").positions, weights);
        VERIFY_CONTAINS(thrown<InputError>([] { parsed("about 1.5\n0.5\n2\n"); }), "about 1.5");
        VERIFY_CONTAINS(thrown<InputError>([] { parsed("#DIV/0!\n0.5\n2\n"); }), "#DIV/0!");
    }

    void readsTheUsualDialects()
    {
        QFETCH(QByteArray, text);
        const Measure measure = parsed(text);
        QCOMPARE(measure.layout, Measure::Layout::Points);
        QCOMPARE(measure.positions, (std::vector<double>{1.5, 2, 4, -5}));
        QCOMPARE(measure.weights, (std::vector<double>{3, 0.25}));
    }

    void readsABareLineAsAHistogram()
    {
        for (const char* text : {"1\n0\n2.5\n", "1,0,2.5\n", "1 0 2.5", "[1, 0, 2.5]"}) {
            QCOMPARE(parsed(text).layout, Measure::Layout::Histogram);
            QCOMPARE(parsed(text).weights, (std::vector<double>{1, 0, 2.5}));
        }
    }

    void saysWhereATableIsWrong_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("message");
        QTest::newRow("empty") << "" << "it is empty";
        QTest::newRow("prose") << "Dear reader\n" << "it holds no numbers";
        QTest::newRow("typo") << "x,y\n1,2\n3,4\n\n5,6o\n7,8\n"
                              << "line 5, column 2 (y): \"6o\" is not a number";
        QTest::newRow("gap") << "x,y,z\n1,2,3\n4,,6\n7,8,9\n" << "line 3, column 2 (y): the cell is empty";
        QTest::newRow("negative") << "x,weight\n1,2\n3,-4\n"
                                  << "line 3, column 2 (weight): the weight -4 is negative";
        QTest::newRow("long row") << "x,y\n1,2\n3,4\n5,6,7\n8,9\n" << "line 4, column 3";
        QTest::newRow("no mass") << "0\n0\n" << "it has no mass";
        QTest::newRow("ambiguous") << "1,2,3\n4,5,6\n" << "--as histogram, --as points or --as grid";
    }

    void saysWhereATableIsWrong()
    {
        QFETCH(QString, text);
        QFETCH(QString, message);
        VERIFY_CONTAINS(thrown<InputError>([&] { parsed(text.toUtf8()); }), "data.csv: ");
        VERIFY_CONTAINS(thrown<InputError>([&] { parsed(text.toUtf8()); }), message);
    }

    void aSavedMeasureReadsBackExactly()
    {
        for (const Measure& saved : {cloud(1, 20, 3, true), Measure::histogram(uniform(2, 9), uniform(3, 9)),
                                     Measure::grid(uniform(4, 12), 3, 4)}) {
            io::writeMeasure(scratch_.path("saved.csv"), saved);
            const Measure read =
                io::measureFrom(io::readTable(scratch_.path("saved.csv")), io::readingOfSaved(saved)).measure;
            QCOMPARE(read.layout, saved.layout);
            QCOMPARE(distance(read.weights, saved.weights) + distance(read.positions, saved.positions), 0.0);
        }
    }

    void photosKeepSixteenBitsAndAlpha()
    {
        QImage deep(5, 4, QImage::Format_RGBA64);
        const QColor color = QColor::fromRgba64(0x1234, 0x8001, 0xfedc, 0x4321);
        deep.fill(color);
        io::writeImage(scratch_.path("deep.png"), deep);
        QCOMPARE(quint64(io::readPhoto(scratch_.path("deep.png")).pixelColor(4, 3).rgba64()),
                 quint64(color.rgba64()));
    }

    void photosAreTurnedUpright_data()
    {
        QTest::addColumn<int>("orientation");
        QTest::addColumn<QPoint>("mark"); // where the stored top left corner belongs
        const std::array<QPoint, 8> marks{
            {{4, 4}, {60, 4}, {60, 28}, {4, 28}, {4, 4}, {28, 4}, {28, 60}, {4, 60}}};
        for (int orientation = 1; orientation <= 8; ++orientation)
            QTest::addRow("%d", orientation) << orientation << marks.at(orientation - 1);
    }

    void photosAreTurnedUpright()
    {
        QFETCH(int, orientation);
        QFETCH(QPoint, mark);
        QImage stored(64, 32, QImage::Format_RGB32);
        stored.fill(Qt::black);
        for (int k = 0; k < 256; ++k)
            stored.setPixelColor(k % 16, k / 16, Qt::white);
        const QByteArray jpeg = io::readFile(scratch_.write("stored.jpg", stored));
        const QImage photo = io::readPhoto(scratch_.write("turned.jpg", withOrientation(jpeg, orientation)));
        QCOMPARE(photo.size(), orientation < 5 ? QSize(64, 32) : QSize(32, 64));
        QCOMPARE_GT(photo.pixelColor(mark).lightness(), 200);
    }

    void damagedPhotosAreRefused()
    {
        for (const QString name : {"cut.jpg", "cut.png", "cut.bmp"}) {
            const QByteArray whole = io::readFile(scratch_.write(name, warmPhoto({300, 200})));
            const QString path = scratch_.write(name, whole.first(whole.size() * 3 / 4));
            VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(path); }),
                            name + ": the image is truncated");
        }
        const QString text = scratch_.write("text.png", "words");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(text); }), "not a PNG");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(scratch_.path("no.png")); }), "no such file");
    }

    void writesPlans()
    {
        const Plan plan = Plan::fromEntries(2, 3, {{1, 0, 0.75}, {0, 2, 0.25}});
        Problem problem{Measure::histogram({1, 3}), Measure::histogram({3, 0, 1})};
        io::writePlan(scratch_.path("plan.csv"), plan, problem);
        QCOMPARE(scratch_.read("plan.csv"), "source,target,mass\n0,2,0.25\n1,0,0.75\n");

        problem.source.labels = {"Paris, TX", "Rome"};
        io::writePlan(scratch_.path("plan.csv"), plan, problem);
        VERIFY_CONTAINS(scratch_.lines("plan.csv").value(1), "0,2,0.25,\"Paris, TX\",");

        io::writePlan(scratch_.path("plan.npy"), plan, problem);
        const QByteArray npy = scratch_.read("plan.npy");
        const std::array values{0.0, 0.0, 0.25, 0.75, 0.0, 0.0};
        QVERIFY(npy.startsWith("\x93NUMPY") && npy.contains("(2, 3"));
        QVERIFY(npy.endsWith(QByteArrayView(reinterpret_cast<const char*>(values.data()), sizeof values)));
    }

    void writesHistories()
    {
        io::writeHistory(scratch_.path("history.csv"), {{1, 2, 0.5, 4, 3, 0.25, 0.125, {}}});
        QCOMPARE(
            scratch_.lines("history.csv"),
            QStringList({"iteration,inner_iterations,seconds,objective,lower_bound,gap,marginal_error,kkt",
                         "1,2,0.5,4,3,0.25,0.125,"}));
    }

    void aDiskThatFillsAtAnyPointLeavesTheOldFile()
    {
        const Scratch folder;
        const Problem problem{cloud(1, 90), cloud(2, 90)};
        const Plan plan = solve(problem, steps("sinkhorn", 1, {{"epsilon", 1.0}})).plan;
        for (const QString& suffix : io::planSuffixes()) {
            const QString name = "plan." + suffix;
            io::writePlan(folder.path(name), plan, problem);
            const QByteArray whole = folder.read(name);
            for (const qsizetype room : {qsizetype{10}, whole.size() / 2, whole.size() - 8}) {
                const QString said = thrown<InputError>([&] {
                    const FullDisk full(room);
                    io::writePlan(folder.path(name), plan, problem);
                });
                QVERIFY2(said.contains("cannot be written"), qPrintable(name + ": " + said));
                QVERIFY2(folder.read(name) == whole, qPrintable(name));
            }
        }
    }

    void aFullDiskIsNamedHoweverTheWriterTakesIt()
    {
        const Scratch files;
        const FullDisk full(1000);
        const auto complains = [](QIODevice& file) {
            if (file.write(QByteArray(100'000, 'x')) < 0)
                throw InputError("a library's own words");
        };
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(files.path("a"), complains); }),
                        "File too large");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(files.path("a"), QByteArray(100'000, 'x')); }),
                        "File too large");
    }

    void aPathLeadsWhereTheSystemTakesIt()
    {
        const Scratch files;
        QVERIFY(QDir(files.path()).mkpath("store/run"));
        const io::Protection input({files.write("a.csv", "input")});
        QVERIFY(symlink("store/run", qPrintable(files.path("out"))) == 0);
        QVERIFY(symlink("../a.csv", qPrintable(files.path("store/run/plan.csv"))) == 0);
        QVERIFY(symlink("../../a.csv", qPrintable(files.path("store/run/input.csv"))) == 0);
        QVERIFY(symlink("circle", qPrintable(files.path("circle"))) == 0);

        io::writeFile(files.path("out/plan.csv"), "plan");
        io::requireFolder(files.path("out/../more"));
        io::writeFile(files.path("out/../more/history.csv"), "history");
        QCOMPARE(files.read("store/a.csv") + files.read("store/more/history.csv"), "planhistory");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(files.path("out/input.csv"), "x"); }),
                        "one of the inputs");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(files.path("circle"), "x"); }),
                        "not an ordinary file");
        QCOMPARE(files.read("a.csv"), "input");
    }

    void aReplacedFileKeepsItsGroupAndMode()
    {
        const Scratch files;
        const QByteArray path = files.write("shared.csv", "old").toLocal8Bit();
        std::vector<gid_t> groups(getgroups(0, nullptr));
        QVERIFY(getgroups(int(groups.size()), groups.data()) >= 0);
        std::erase(groups, getgid());
        const gid_t other = groups.empty() ? getgid() + 1 : groups[0];
        if (chown(path, uid_t(-1), other) != 0)
            QSKIP("this user has no second group");
        QVERIFY(chmod(path, 0660) == 0);
        io::writeFile(path, "new");
        struct stat status{};
        QVERIFY(stat(path, &status) == 0);
        QCOMPARE(status.st_gid, other);
        QCOMPARE(status.st_mode & 0777, 0660);
    }

    void aKillDuringAWriteLeavesTheOldFile()
    {
        const Scratch folder;
        const QString path = folder.write("work.otlab", "old");
        const pid_t child = fork();
        if (child == 0) {
            io::writeFile(path, [](QIODevice& file) {
                file.write(QByteArray(1'000'000, 'x'));
                raise(SIGKILL);
            });
            _exit(0);
        }
        int status = 0;
        QVERIFY(child > 0 && waitpid(child, &status, 0) == child);
        QVERIFY(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        QCOMPARE(folder.read("work.otlab"), "old");
    }

    void aFailedWriteLeavesTheOldFile()
    {
        const Scratch folder;
        const QString path = folder.write("plan.csv", "old");
        const auto halfWay = [](QIODevice& file) {
            file.write(QByteArray(100000, 'x'));
            throw InputError("half way");
        };
        QCOMPARE(thrown<InputError>([&] { io::writeFile(path, halfWay); }), "half way");
        QCOMPARE(folder.read("plan.csv"), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), QStringList("plan.csv"));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(folder.path("no/plan.csv"), "new"); }),
                        "there is no folder");
    }

private:
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(FilesTest)
#include "files_test.moc"
