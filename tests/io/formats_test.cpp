#include "io/npy.h"
#include "io/numpy_reader.h"
#include "io/reading.h"
#include "io/result_writer.h"
#include "io/table_reader.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/problems.h"
#include "support/scratch.h"

#include <QFile>

using namespace otlab;
using namespace otlab::testing;

namespace {

const std::vector<double>& oneToSix()
{
    static const std::vector<double> values{1, 2, 3, 4, 5, 6};
    return values;
}

QByteArray contentsOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    void readsNumpyTypes_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const auto add = [](const char* type, const char* hex) {
            QTest::newRow(type) << io::npyHeader(type, {2, 3}) + QByteArray::fromHex(hex);
        };
        add("|u1", "010203040506");
        add(">i2", "0001 0002 0003 0004 0005 0006");
        add("<f2", "003c 0040 0042 0044 0045 0046");
        add(">f4", "3f800000 40000000 40400000 40800000 40a00000 40c00000");
        QTest::newRow("<f8") << io::npyOf(oneToSix(), {2, 1, 3});
        QTest::newRow("by columns") << io::npyHeader("|i1", {2, 3}).replace("False", "True ") +
                                           QByteArray::fromHex("010402050306");
    }

    void readsNumpyTypes()
    {
        QFETCH(QByteArray, bytes);
        const io::DataTable table = io::parseNpy("a.npy", bytes);
        QCOMPARE(table.rows, 2);
        QCOMPARE(table.values, oneToSix());
    }

    void refusesWhatAHeaderOnlyPromises()
    {
        const auto refusal = [](const char* type, const std::vector<Index>& shape) {
            return thrown<InputError>([&] { io::parseNpy("a.npy", io::npyHeader(type, shape)); });
        };
        VERIFY_CONTAINS(refusal("<f8", {1000, 1000}), "truncated");
        VERIFY_CONTAINS(refusal("<f8", {Index{1} << 40, Index{1} << 40}), "limit");
        VERIFY_CONTAINS(refusal("<f8", {2, 2, 2}), "3 axes");
        VERIFY_CONTAINS(refusal("<c16", {2}), "complex");
    }

    void picksAnArrayByName()
    {
        const Scratch files;
        const QString path =
            files.write("two.npz", io::zipOf({{"first.npy", io::npyOf(oneToSix(), {6})},
                                              {"second.npy", io::npyOf(oneToSix(), {3, 2})}}));
        QCOMPARE(io::readTable(path + ":second").cols, 2);
        VERIFY_CONTAINS(thrown<io::AmbiguousInput>([&] { io::readTable(path); }), "first, second");
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readTable(path + ":third"); }), "third");
        const QString cut = files.write("cut.npz", contentsOf(path).left(100));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readTable(cut); }), "truncated");
    }

    void readsASpreadsheet()
    {
        const Scratch files;
        const QString path = files.write(
            "book.xlsx",
            io::zipOf(
                {{"xl/workbook.xml",
                  R"(<workbook xmlns:r="r"><sheet name="Empty" r:id="a"/><sheet name="Data" r:id="b"/></workbook>)"},
                 {"xl/_rels/workbook.xml.rels",
                  R"(<R><Relationship Id="a" Target="a.xml"/><Relationship Id="b" Target="/xl/b.xml"/></R>)"},
                 {"xl/sharedStrings.xml",
                  "<sst><si><t>x</t></si><si><r><t>wei</t></r><r><t>ght</t></r></si></sst>"},
                 {"xl/a.xml", "<worksheet/>"},
                 {"xl/b.xml",
                  R"(<worksheet><row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c></row>)"
                  R"(<row r="3"><c r="B3"><v>1.234</v></c><c r="C3"><f>1+1</f><v>2</v></c></row>)"
                  R"(<row r="4"><c r="B4" t="inlineStr"><is><t>2,5</t></is></c><c><v>3</v></c></row></worksheet>)"}}));
        const Measure measure = io::measureFrom(io::readTable(path), {}).measure;
        QCOMPARE(measure.positions, (std::vector{1.234, 2.5}));
        QCOMPARE(measure.weights, (std::vector{2.0, 3.0}));
    }

    void writesAPlanInEachSparseFormat()
    {
        const Scratch files;
        const Plan plan = Plan::fromEntries(2, 3, {{0, 2, 0.25}, {1, 0, 0.75}});
        for (const char* name : {"plan.mat", "plan.npz", "plan.mtx"})
            io::writePlan(files.path(name), plan, {});
        QCOMPARE(io::readTable(files.path("plan.mat")).values, dense(plan));
        QCOMPARE(io::readTable(files.path("plan.npz")).values, dense(plan));
        QCOMPARE(io::readTable(files.path("plan.mtx")).values, dense(plan));
        QCOMPARE(io::readTable(files.path("plan.npz:data")).values, (std::vector{0.25, 0.75}));
        QCOMPARE(io::readTable(files.path("plan.npz:col")).values, (std::vector{2.0, 0.0}));
        QVERIFY(contentsOf(files.path("plan.mtx")).endsWith("2 3 2\n1 3 0.25\n2 1 0.75\n"));
    }
};

QTEST_GUILESS_MAIN(FormatsTest)
#include "formats_test.moc"
