#include "io/npy.h"
#include "io/table_reader.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/scratch.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;

QByteArray market(QByteArray text)
{
    return "%%MatrixMarket matrix " + text.replace('/', '\n');
}

QByteArray ply(const QByteArray& format, const QByteArray& body)
{
    return "ply\r\nformat " + format +
           " 1.0\r\ncomment end_header\nelement face 1\nproperty list uchar int16 corners\n"
           "element vertex 2\nproperty short z\nproperty list uint8 uchar tags\nproperty float x\nproperty char y\nend_header\n" +
           body;
}

} // namespace

/// The formats of sparse solvers and mesh tools, and what is refused before it is read.
class ExchangeTest : public QObject {
    Q_OBJECT

private slots:
    void readsMatrixMarket_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<Values>("values");
        const auto add = [](const char* text, const Values& values) {
            QTest::newRow(text) << QByteArray(text) << values;
        };
        add("array real general/%remark//2 3/1/4/2/5/+3/6D0", {1, 2, 3, 4, 5, 6});
        add("array integer symmetric/2 2/1/2/3/", {1, 2, 2, 3});
        add("Array Real Skew-Symmetric/2 2/1.125", {0, -1.125, 1.125, 0});
        add("coordinate real general/2 2 3/1 2 .5/2 2 1/1 2 .25", {0, 0.75, 0, 1});
        add("coordinate pattern symmetric/2 2 2/1 1/2 1", {1, 1, 1, 0});
        add("coordinate real general/2 1 0", {0, 0});
    }

    void readsMatrixMarket()
    {
        QFETCH(QByteArray, text);
        QFETCH(Values, values);
        const io::DataTable table = io::readTable(files_.write("a.mtx", market(text)));
        QCOMPARE(table.rows, 2);
        QCOMPARE(table.values, values);
    }

    void readsACloud_data()
    {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("text") << "a.ply" << ply("ascii", "2 0 1\n3 1 9 1.5 2\r\n6 0 4 -5\n");
        QTest::newRow("little") << "a.ply"
                                << ply("binary_little_endian",
                                       QByteArray::fromHex(
                                           "02 0000 0100  0300 0109 0000c03f 02  0600 00 00008040 fb"));
        QTest::newRow("big") << "a.ply"
                             << ply("binary_big_endian",
                                    QByteArray::fromHex(
                                        "02 0000 0001  0003 0109 3fc00000 02  0006 00 40800000 fb"));
        QTest::newRow("obj")
            << "a.obj"
            << QByteArray(
                   "# v 7 7 7\nv 1.5 2 3 0.5#w\nvn 0 0 1\nv nan nan nan\n v\t4 \\\r\n-5 6 1 0 0\nf 1 2 1");
    }

    void readsACloud()
    {
        QFETCH(QString, name);
        QFETCH(QByteArray, bytes);
        const Measure measure = io::measureFrom(io::readTable(files_.write(name, bytes)), {}).measure;
        QCOMPARE(measure.positions, (Values{1.5, 2, 3, 4, -5, 6}));
        QCOMPARE(measure.axes, (std::vector<std::string>{"x", "y", "z"}));
    }

    void readsAFlatCloud()
    {
        const QByteArray flat =
            "ply\nformat ascii 1.0\nelement vertex 1\nproperty int y\nproperty int x\nend_header\n1 2";
        QCOMPARE(io::readTable(files_.write("flat.ply", flat)).values, (Values{2, 1}));
    }

    void namesTheCause_data()
    {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        const auto add = [](const char* name, const QByteArray& bytes, const char* message) {
            QTest::newRow(message) << name << bytes << message;
        };
        add("a.mtx", market("array complex general/1 1/1 2"), "complex numbers");
        add("a.mtx", market("array real general/9000 9000/1"), "ends before the entries");
        add("a.mtx", market("array real symmetric/2 3/1"), "square");
        add("a.mtx", market("coordinate real general/2 2 1/0 1 1"), "line 3: the row 0");
        add("a.mtx", market("coordinate real general/2 2 1/1 1 1/2 2 1"), "more entries");
        add("a.mtx", "2 2 1\n1 1 1", "%%MatrixMarket");
        add("a.ply", ply("binary_big_endian", "\1"), "ends before the vertices");
        add("a.ply", ply("ascii", "0\n1 0 2 3 4\n"), "more numbers");
        add("a.obj", "v 1 2 3\nv 1 2,5 3", "line 2: \"2,5\"");
        add("a.obj", "f 1 2 3", "no vertex");
        add("a.xlsx", QByteArray::fromHex("d0cf11e0a1b11ae100"), "(.xls)");
        add("a.ods", io::zipOf({{"content.xml", ""}}), "OpenDocument");
        add("a.zip", io::zipOf({{"a.csv", "1"}}), "zip archive");
        add("a.parquet", QByteArray("PAR1\0", 5), "Parquet");
        add("a.mat", QByteArray("\x89HDF\0", 5), "HDF5");
        add("a.csv.gz", QByteArray::fromHex("1f8b0800"), "gzip");
        add("a.rds", QByteArray::fromHex("1f8b0800"), "R data");
        add("a.stl", "solid a\nfacet normal 0 0 1", "STL");
        add("a.csv", "PAR1,CDF\n1,2", "nothing was thrown");
    }

    void namesTheCause()
    {
        QFETCH(QString, name);
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        VERIFY_CONTAINS(refusalOf(files_.write(name, bytes), {}), message);
    }

    void refusesAHugeTableThatCouldNotServe()
    {
        using enum Measure::Layout;
        using io::Purpose;
        const QString huge = files_.write("huge.mtx", market("coordinate real general/15000 15000 0"));
        VERIFY_CONTAINS(refusalOf(huge, Purpose::measure({})), "225000000 points");
        VERIFY_CONTAINS(refusalOf(huge, Purpose::measure({.resize = 8})), "zero");
        VERIFY_CONTAINS(refusalOf(huge, Purpose::costs(3, 4)), "3 sources");

        const auto archive = [&](char last) {
            return files_.write("a.npz", io::zipOf({{"a.npy", io::npyHeader("|u1", {2001, 2000}) +
                                                                  QByteArray(4'001'999, '\0') + last}}));
        };
        VERIFY_CONTAINS(refusalOf(archive(1), Purpose::measure({.as = Grid})), "nothing was thrown");
        VERIFY_CONTAINS(refusalOf(archive(1), Purpose::measure({})), "--as");
        const QString zeros = archive(0);
        VERIFY_CONTAINS(refusalOf(zeros, Purpose::measure({.as = Grid})), "zero");
        VERIFY_CONTAINS(refusalOf(zeros, Purpose::measure({.as = Points})), "nothing was thrown");
        VERIFY_CONTAINS(refusalOf(zeros, Purpose::costs(2001, 2000)), "nothing was thrown");
        VERIFY_CONTAINS(thrown<InputError>([] { io::requireMemory("a", 1e18); }), "GB of memory");
    }

private:
    static QString refusalOf(const QString& path, const io::Purpose& purpose)
    {
        return thrown<InputError>([&] { io::readTable(path, io::DecimalMark::Unknown, {}, purpose); });
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(ExchangeTest)
#include "exchange_test.moc"
