#include "io/reading.h"
#include "io/table_reader.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QtEndian>
#include <zip.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Parts = QList<std::pair<QString, QByteArray>>;

constexpr qsizetype large = 34 << 20;

Parts workbook(const QByteArray& rows, const QByteArray& strings = {})
{
    return {{"xl/workbook.xml",
             R"(<workbook><sheet name="Old" state="hidden" id="a"/><sheet name="Data" id="a"/></workbook>)"},
            {"xl/_rels/workbook.xml.rels", R"(<Relationship Id="a" Target="a.xml"/>)"},
            {"xl/sharedStrings.xml", "<sst>" + strings + "</sst>"},
            {"xl/a.xml", rows.startsWith("<!") ? rows : "<worksheet>" + rows + "</worksheet>"}};
}

/// Packed as tightly as deflate can, which zipOf does not try to.
void writeTightly(const QString& path, const Parts& parts)
{
    zip_t* archive = zip_open(QFile::encodeName(path).constData(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : parts)
        zip_file_add(archive, qPrintable(name),
                     zip_source_buffer(archive, bytes.constData(), bytes.size(), 0), 0);
    zip_close(archive);
}

/// With another size, in the directory, for its last part.
QByteArray claiming(QByteArray archive, quint32 size)
{
    qToLittleEndian(size, archive.data() + archive.lastIndexOf("PK\1\2") + 24);
    return archive;
}

} // namespace

class ArchivesTest : public QObject {
    Q_OBJECT

private slots:
    void zerosOpenHoweverWellTheyPack()
    {
        const Parts zeros{{"zeros", QByteArray(large, '\0')}};
        writeTightly(files_.path("zeros.zip"), zeros);
        QCOMPARE_GT(large / files_.read("zeros.zip").size(), 1000);
        for (const QByteArray& archive : {files_.read("zeros.zip"), io::zipOf(zeros)})
            QCOMPARE(io::ZipReader("zeros.zip", archive).read("zeros").count('\0'), large);
    }

    void aPartIsHeldToTheDirectory()
    {
        const auto refusal = [](quint32 size) {
            const QByteArray archive = claiming(io::zipOf({{"part", QByteArray(1000, 'x')}}), size);
            return thrown<InputError>([&] { return io::ZipReader("a.zip", archive).read("part"); });
        };
        VERIFY_CONTAINS(refusal(10), "damaged");
        VERIFY_CONTAINS(refusal(2000), "damaged");
        VERIFY_CONTAINS(refusal(4'000'000'000), "limit of 1100 times");
    }

    void aSheetMayNotExpandAsZerosDo()
    {
        const QString path = files_.path("endless.xlsx");
        writeTightly(path, workbook("<row><c><v>1</v></c></row>" + QByteArray(large, ' ')));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readTable(path); }), "limit of 200 times");
    }

    void readsTheCellsOfASheet_data()
    {
        QTest::addColumn<QByteArray>("rows");
        const auto add = [](const char* title, const QByteArray& rows) { QTest::newRow(title) << rows; };
        const QByteArray plain = "<row><c><v>1</v></c><c><v>2.5</v></c></row>";
        add("a false dimension", R"(<dimension ref="A1:XFD1048576"/>)" + plain);
        add("far from the corner",
            R"(<row r="1048576"><c r="XFC1048576"><v>1</v></c><c><v>2.5</v></c></row>)");
        add("formatted empty cells", plain + R"(<row><c r="A2" t="s"/><c r="XFD2" s="1"/></row>)");
        add("a number and a text", R"(<row><c t="n"><v>1</v></c><c t="s"><v>0</v></c></row>)");
        add("formulas", R"(<row><c><f>3-2</f><v>1</v></c><c t="str"><f>A1</f><v>250%</v></c></row>)");
        add("a prefix", R"(<x:row xmlns:x="x"><x:c><x:v>1</x:v></x:c><x:c><x:v>2.5</x:v></x:c></x:row>)");
    }

    void readsTheCellsOfASheet()
    {
        QFETCH(QByteArray, rows);
        const QString path =
            files_.write("a.xlsx", io::zipOf(workbook(rows, "<si><t>2,5</t><rPh><t>9</t></rPh></si>")));
        QCOMPARE(io::partsOf(path), QStringList("Data"));
        QCOMPARE(io::readTable(path).values, (std::vector{1.0, 2.5}));
    }

    void refusesABadSheet_data()
    {
        QTest::addColumn<QByteArray>("rows");
        QTest::addColumn<QString>("message");
        const auto add = [](const char* title, const QByteArray& rows, const char* message) {
            QTest::newRow(title) << rows << message;
        };
        add("an error", R"(<row><c><v>1</v></c></row><row r="7"><c t="e"><v>#N/A</v></c></row>)",
            "line 7, column 1: \"#N/A\" is not a number");
        add("past the last column", R"(<row><c r="XFE1"><v>1</v></c></row>)", "\"XFE1\" is out of place");
        add("out of order", R"(<row><c r="B1"><v>1</v></c><c r="A1"><v>2</v></c></row>)", "out of place");
        add("no such text", R"(<row><c t="s"><v>1</v></c></row>)", "a text that is not there");
        add("cut short", "<row><c><v>1</v>", "damaged");
        add("entities", R"(<!DOCTYPE w [<!ENTITY a "1">]><w><row><c><v>&a;</v></c></row></w>)", "damaged");
        add("far cells", QByteArray(R"(<row><c r="XFD1"><v>1</v></c></row>)").repeated(300), "empty cells");
        add("a long text, repeated",
            QByteArray(R"(<row><c t="s"><v>0</v></c><c><v>1</v></c></row>)").repeated(2000),
            "repeat long texts");
    }

    void refusesABadSheet()
    {
        QFETCH(QByteArray, rows);
        QFETCH(QString, message);
        const QString path = files_.write(
            "a.xlsx", io::zipOf(workbook(rows, "<si><t>" + QByteArray(30'000, 'x') + "</t></si>")));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::measureFrom(io::readTable(path), {}); }), message);
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(ArchivesTest)
#include "archives_test.moc"
