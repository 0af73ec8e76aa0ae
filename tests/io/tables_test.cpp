#include "io/reading.h"
#include "io/result_writer.h"
#include "io/tables/text_table.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QStringEncoder>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;

Measure parsed(const QByteArray& text, const io::Reading& reading = {})
{
    return io::measureFrom(io::parseTextTable("data.csv", text, reading.decimal), reading).measure;
}

} // namespace

class TablesTest : public QObject {
    Q_OBJECT

private slots:
    void readsWhatProgramsWrite_data()
    {
        QTest::addColumn<QByteArray>("text");
        const auto add = [](const char* title, const QByteArray& text) { QTest::newRow(title) << text; };
        add("carriage returns alone", "x,weight\r1.5,3\r-4,0.25\r");
        add("doubled line ends", "x,weight\r\r\n1.5,3\r\r\n-4,0.25\r\r\n");
        add("DOS's end of file", "x,weight\r\n1.5,3\r\n-4,0.25\r\n\x1a");
        add("any case", "X,WEIGHT\n1.5E0,3\n-4,0.25\n");
        add("units in the header", "x (m),Mass [kg]\n1.5,3\n-4,0.25\n");
        add("a title", "Survey of 2020\n\nx,weight\n1.5,3\n-4,0.25\n");
        add("a title and empty cells", "Survey;;\n;;\n;x;weight\n;1,5;3\n;-4;0,25\n;;\n");
        add("a total", "site,x,weight\na,1.5,3\nb,-4,0.25\nTotal,,3.25\n");
        add("a footnote", "x,weight\n1.5,3\n-4,0.25\nSource: a survey\n");
        add("Excel's sep line", "sep=;\nx;weight\n1,5;3\n-4;0,25\n");
        add("quoted decimal commas", "x,weight\n\"1,5\",3\n-4,\"0,25\"\n");
        add("trailing delimiters", "x,weight,\n1.5,3,\n-4,0.25,\n");
        add("Markdown", "| x | weight |\n|---|---|\n| 1.5 | 3 |\n| -4 | 0.25 |\n");
        add("aligned labels with spaces",
            "city       x    weight\nNew York   1.5  3\nSan Jose   -4   0.25\n");
        add("R's write.csv", "\"\",\"x\",\"weight\"\n\"1\",1.5,3\n\"2\",-4,0.25\n");
        add("R's write.csv2", "\"\";\"x\";\"weight\"\n\"1\";1,5;3\n\"2\";-4;0,25\n");
        add("R's write.table", "\"x\" \"weight\"\n\"1\" 1.5 3\n\"2\" -4 0.25\n");
        add("pandas, saved twice", "Unnamed: 0,x,weight\n0,1.5,3\n1,-4,0.25\n");
        add("a column of ids", "id,x,weight\n17,1.5,3\n42,-4,0.25\n");
        add("NumPy's savetxt", "# x weight\n1.500000e+00 3.000000e+00\n-4.000000e+00 2.500000e-01\n");
        add("MATLAB's comments", "% by hand\nx weight\n   1.5000000e+00   3\n  -4.0000000e+00   0.25\n");
        add("a label like a comment", "name,x,weight\n#1,1.5,3\nb,-4,0.25\n");
    }

    void readsWhatProgramsWrite()
    {
        QFETCH(QByteArray, text);
        QCOMPARE(parsed(text).positions, (Values{1.5, -4}));
        QCOMPARE(parsed(text).weights, (Values{3, 0.25}));
    }

    void readsOneColumn_data()
    {
        QTest::addColumn<QString>("text");
        QTest::newRow("a pandas series") << ",0\n0,0.5\n1,2.5\n";
        QTest::newRow("decimal commas under a header") << "weight\n0,5\n2,5\n";
        QTest::newRow("trailing commas") << "0.5,\n2.5,\n";
        QTest::newRow("trailing semicolons") << "0,5;\n2,5;\n";
        QTest::newRow("MATLAB's brackets") << "[0.5; 2.5]";
        QTest::newRow("labels, the first like a comment") << "#1,0.5\nb,2.5\n";
    }

    void readsOneColumn()
    {
        QFETCH(QString, text);
        QCOMPARE(parsed(text.toUtf8()).weights, (Values{0.5, 2.5}));
    }

    void readsNumbersAsTheyAreTyped_data()
    {
        QTest::addColumn<QString>("cell");
        QTest::addColumn<double>("value");
        for (const char* cell : {"1,234.5", "1.234,5", "1 234,5", "1\u00a0234,5", "1\u202f234,5", "1'234.5",
                                 "$1,234.50", "1234,5 €", "+1234.5", "1.2345D3", "123450%"})
            QTest::newRow(cell) << cell << 1234.5;
        for (const char* cell : {"1,234,567", "1.234.567", "12,34,567"})
            QTest::newRow(cell) << cell << 1234567.0;
        for (const char* cell : {"\u22120.125", "(0.125)", "-12,5 %", "-.125", "-0,125"})
            QTest::newRow(cell) << cell << -0.125;
    }

    void readsNumbersAsTheyAreTyped()
    {
        QFETCH(QString, cell);
        QFETCH(double, value);
        QCOMPARE(parsed("x\tweight\n7\t1\n" + cell.toUtf8() + "\t1\n").positions, (Values{7, value}));
    }

    void aDoubtfulMarkIsSettledOrAskedAbout()
    {
        const QByteArray text = "x\tweight\n1\t1,250\n";
        VERIFY_CONTAINS(thrown<io::AmbiguousInput>([&] { parsed(text); }), "line 2, column 2: \"1,250\"");
        QCOMPARE(parsed(text, {.decimal = io::DecimalMark::Point}).weights[0], 1250);
        QCOMPARE(parsed(text, {.decimal = io::DecimalMark::Comma}).weights[0], 1.25);
        QCOMPARE(parsed(text + "2\t0.5\n").weights[0], 1250);
        QCOMPARE(parsed(text + "2,5\t1\n").weights[0], 1.25);
    }

    void readsEachEncoding_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const QString text = "name,weight\nZürich €,1\n\"a \"\"b\"\",\nc\",2\n";
        using enum QStringConverter::Encoding;
        for (const auto encoding : {Utf8, Utf16LE, Utf16BE}) {
            const char* name = QStringConverter::nameForEncoding(encoding);
            QTest::newRow(name) << QByteArray(QStringEncoder(encoding)(text));
            QTest::addRow("%s with a mark", name)
                << QByteArray(QStringEncoder(encoding, QStringConverter::Flag::WriteBom)(text));
        }
        QTest::newRow("Windows-1252") << QString(text).replace("€", QChar(0x80)).toLatin1();
    }

    void readsEachEncoding()
    {
        QFETCH(QByteArray, bytes);
        QCOMPARE(parsed(bytes).labels, (std::vector<std::string>{"Zürich €", "a \"b\",\nc"}));
        QCOMPARE(parsed(bytes).weights, (Values{1, 2}));
    }

    void readsCostsBetweenTheirNames()
    {
        for (const char* text : {",a,b\np,1,2\nq,3,4\n", ",0,1\n0,1,2\n1,3,4\n",
                                 "Costs\n,10,20\np,1,2\nq,3,4\n", "[[1, 2],\n [3, 4]]"})
            QCOMPARE(io::costsFrom(io::parseTextTable("costs.csv", text)).values, (Values{1, 2, 3, 4}));
    }

    void namesTheLineTheColumnAndTheText_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("message");
        QTest::newRow("NA") << "x,y\n1,2\n3,NA\n" << "line 3, column 2 (y): \"NA\" is not a number";
        QTest::newRow("NaN") << "x,y\r\n1,2\r\nnan,4\r\n" << "line 3, column 1 (x): \"nan\"";
        QTest::newRow("infinite") << "x,y\n1,2\n3,-inf\n" << "line 3, column 2 (y): the coordinate -inf";
        QTest::newRow("short row") << "x,y\n1,2\n3\n4,5\n" << "line 3, column 2 (y): the cell is empty";
        QTest::newRow("a gap in the first cell") << "x,mass\n,12\n2,35\n3,4\n" << "line 2, column 1 (x)";
        QTest::newRow("the same, bare") << ",12\n2,35\n3,4\n" << "line 1, column 1: the cell is empty";
        QTest::newRow("an error in the first cell") << "x,mass\n#DIV/0!,12\n2,35\n3,4\n"
                                                    << "line 2, column 1 (x): \"#DIV/0!\"";
        QTest::newRow("after a cell of two lines") << "name,x\n\"a\nb\",1\n# note\nc,2\nd,?\n"
                                                   << "line 6, column 2 (x): \"?\"";
        QTest::newRow("a second table") << "x,y\n1,2\nAutumn\n3,4\n" << "line 3, column 1: \"Autumn\"";
        QTest::newRow("units") << "x,mass\n1 cm,2\n3 cm,4\n" << "line 2, column 1: \"1 cm\"";
        QTest::newRow("two weights") << "x,mass,count\n1,2,3\n" << R"(both "mass" and "count")";
    }

    void namesTheLineTheColumnAndTheText()
    {
        QFETCH(QString, text);
        QFETCH(QString, message);
        VERIFY_CONTAINS(thrown<InputError>([&] { parsed(text.toUtf8()); }), message);
    }

    void aWideHeaderDoesNotInflateShortRows()
    {
        const QByteArray text =
            "x,mass" + QByteArray(50'000, ',') + "note\n" + QByteArray("1,2\n").repeated(4000);
        VERIFY_CONTAINS(thrown<InputError>([&] { parsed(text); }), "empty cells");
    }

    void aLabelIsNeverWrittenAsAFormula()
    {
        const Scratch files;
        for (const QByteArray label : {"=1+1", "+A1", "-A1", "@SUM(A1)"}) {
            const Problem problem{parsed("name,weight\n" + label + ",1\n"), Measure::histogram({1})};
            Result result;
            result.sourcePotentials = result.targetPotentials = {0};
            io::writePlan(files.path("plan.csv"), Plan::fromEntries(1, 1, {{0, 0, 1}}), problem);
            io::writePotentials(files.path("potentials.csv"), result, problem);
            QCOMPARE(files.lines("plan.csv").value(1), "0,0,1,\"'" + label + "\",");
            QCOMPARE(files.lines("potentials.csv").value(1), "source,0,0,\"'" + label + '"');
        }
    }
};

QTEST_GUILESS_MAIN(TablesTest)
#include "tables_test.moc"
