#include "io/table_reader.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/scratch.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

using Sheets = QList<std::pair<QByteArray, QByteArray>>;

QByteArray word(const QByteArray& text)
{
    return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

QByteArray number(const QByteArray& value, int style = 0)
{
    return "<c s=\"" + QByteArray::number(style) + "\"><v>" + value + "</v></c>";
}

QByteArray rows(const QByteArrayList& cells)
{
    return "<row>" + cells.join("</row><row>") + "</row>";
}

QByteArray styles()
{
    QByteArray xml = R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]D\-MMM\-YY;@"/>)"
                     R"(<numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/>)"
                     R"(<numFmt numFmtId="166" formatCode="[h]:mm"/></numFmts>)"
                     R"(<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>)";
    for (const char* id : {"0", "14", "21", "164", "165", "166"})
        xml += QByteArray("<xf numFmtId=\"") + id + "\"><alignment/></xf>";
    return xml + "</cellXfs></styleSheet>";
}

} // namespace

class SheetsTest : public QObject {
    Q_OBJECT

private slots:
    void spellsCellsAsACsvDoes_data()
    {
        QTest::addColumn<QByteArray>("cell");
        QTest::addColumn<QString>("text");
        const auto add = [](const QByteArray& cell, const char* text) {
            QTest::newRow(cell) << cell << text;
        };
        add(number("43831", 1), "2020-01-01");
        add(number("43831.520833333328", 1), "2020-01-01 12:30:00");
        add(number("43831.99999999999", 3), "2020-01-02");
        add(number("59", 3), "1900-02-28");
        add(number("-1", 3), "1899-12-29");
        add(number("0.520833333333", 2), "12:30:00");
        add(number("1.5", 5), "36:00:00");
        add(R"(<c t="d"><v>2020-01-01T00:00:00.000Z</v></c>)", "2020-01-01");
        add(R"(<c t="d"><v>2020-01-01T12:30:00</v></c>)", "2020-01-01 12:30:00");
        add(R"(<c t="b"><v>1</v></c>)", "True");
        add(R"(<c t="b"><v>0</v></c>)", "False");
        add(word("a_x000D_b_x00e9__x000D_"), "a\rbé");
        add(word("_x005F_x000D_"), "_x000D_");
    }

    void spellsCellsAsACsvDoes()
    {
        QFETCH(QByteArray, cell);
        QFETCH(QString, text);
        QCOMPARE(labelsOf({cell}), QStringList(text));
    }

    void countsFrom1904()
    {
        QCOMPARE(labelsOf({number("42369", 1)}, R"(<workbookPr date1904="1"/>)"), QStringList("2020-01-01"));
    }

    void givesEveryDateATimeIfOneHasIt()
    {
        QCOMPARE(labelsOf({number("43831", 1), number("43831.5", 1)}),
                 QStringList({"2020-01-01 00:00:00", "2020-01-01 12:00:00"}));
    }

    void onlyTypedNumbersObeyTheDecimalMark()
    {
        const QString path = write({{"A", rows({number("1.125", 4), number("-2.5E-2"), word("1.125")})}});
        QCOMPARE(io::readTable(path, io::DecimalMark::Comma).values, (std::vector{1.125, -0.025, 1125.0}));
        QCOMPARE(io::readTable(path, io::DecimalMark::Point).values, (std::vector{1.125, -0.025, 1.125}));
    }

    void refusesAFormulaThatWasNeverCalculated()
    {
        const QByteArray header = word("x") + word("y");
        const QByteArray data = number("1") + number("2");
        const QByteArray blank = "<c><f>A2</f><v/></c>";
        const QByteArray zero = "<c><f>A2</f><v>0</v></c>";
        const QByteArray pending = R"(<calcPr fullCalcOnLoad="1"/>)";
        const auto refusal = [&](const QByteArray& last, const QByteArray& settings = {}) {
            return thrown<InputError>(
                [&] { io::readTable(write({{"A", rows({header, data, last})}}, settings)); });
        };
        VERIFY_CONTAINS(refusal(number("1") + blank), "cell B3 has a formula");
        VERIFY_CONTAINS(refusal(blank + blank), "cell A3 has a formula");
        VERIFY_CONTAINS(refusal(number("1") + zero, pending), "cell B3 has a formula");
        VERIFY_CONTAINS(refusal(number("1") + zero), "nothing was thrown");
        VERIFY_CONTAINS(refusal(zero + "<c><f>A2</f><v>1</v></c>", pending), "nothing was thrown");
        VERIFY_CONTAINS(refusal(word("Total") + blank), "nothing was thrown");
    }

    void takesTheOnlyTable()
    {
        const QByteArray table = rows({word("x") + word("weight"), number("3") + number("1")});
        const QString path =
            write({{"Survey", rows({word("Of May"), word("Year") + number("2020")})},
                   {"Read me", rows({word("Year") + number("2020"), word("Version") + number("2")})},
                   {"Empty", ""},
                   {"Data", table}});
        QCOMPARE(io::readTable(path).values, (std::vector{3.0, 1.0}));
        VERIFY_CONTAINS(io::readTable(path).notes.join(' '), "\"Data\"");
        QCOMPARE(io::partsOf(path), QStringList({"Data", "Survey", "Read me"}));
        VERIFY_CONTAINS(
            thrown<io::AmbiguousInput>([&] { io::readTable(write({{"A", table}, {"B", table}})); }),
            "(A, B)");
    }

private:
    QString write(const Sheets& sheets, QByteArray settings = {})
    {
        QList<std::pair<QString, QByteArray>> parts{{"xl/styles.xml", styles()}};
        QByteArray links;
        for (const auto& [name, cells] : sheets) {
            settings += "<sheet name=\"" + name + "\" id=\"" + name + "\"/>";
            links += "<Relationship Id=\"" + name + "\" Target=\"" + name + ".xml\"/>";
            parts.emplace_back("xl/" + name + ".xml", "<worksheet>" + cells + "</worksheet>");
        }
        parts.emplace_back("xl/workbook.xml", "<workbook>" + settings + "</workbook>");
        parts.emplace_back("xl/_rels/workbook.xml.rels", "<R>" + links + "</R>");
        return files_.write("book.xlsx", io::zipOf(parts));
    }

    QStringList labelsOf(QByteArrayList cells, const QByteArray& settings = {})
    {
        for (QByteArray& cell : cells)
            cell += number("1") + number("2");
        cells.prepend(word("name") + word("x") + word("weight"));
        const io::DataTable table = io::readTable(write({{"A", rows(cells)}}, settings));
        QStringList labels;
        for (const std::string& label : table.columns[0].texts)
            labels << QString::fromStdString(label);
        return labels;
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(SheetsTest)
#include "sheets_test.moc"
