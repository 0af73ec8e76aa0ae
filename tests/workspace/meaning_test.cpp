#include "core/inputs/together.h"
#include "features/barycenter/model/state.h"
#include "io/files.h"
#include "io/npy.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QDir>
#include <unistd.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;
using Layout = Measure::Layout;

QString remarksOn(const std::vector<InputPtr>& inputs)
{
    QStringList all;
    for (const InputPtr& input : inputs) {
        all << input->notes;
        for (const io::Guess& guess : input->guesses)
            all << guess.what;
    }
    return all.join('\n');
}

} // namespace

/// In the tables here, a bar ends a line.
class MeaningTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheDistanceThatWasMeant_data()
    {
        QTest::addColumn<QString>("source");
        QTest::addColumn<QString>("target");
        QTest::addColumn<double>("distance");
        QTest::addColumn<QString>("said");
        const auto row = [](const char* name, const char* source, const char* target, double distance,
                            const char* said = "") {
            QTest::newRow(name) << source << target << distance << said;
        };
        row("bins in another order", "kind,count|s,5|m,4|l,1", "kind,count|L,1|S,5|M,4", 0,
            "by their labels");
        row("a bin that one lacks", "kind,count|s,1|l,1", "kind,count|s,1|m,0|l,1", 0,
            "in the order of b.csv");
        row("each lacks one", "kind,count|s,1|m,0", "kind,count|m,0|l,1", 2, "by their labels");
        row("bins without a header", "s,5|m,4", "m,4|s,5", 0, "by their labels");
        row("other labels", "kind,count|s,1|m,0", "kind,count|p,0|q,1", 1, "taken in order");
        row("ranges", "age,count|30-39,1|40-49,1", "age,count|0–9,1|10 to 19 years,1", 30);
        row("open ranges", "age,n|under 10,0|10-20,0|20+,1", "age,n|<10,1|10-20,0", 20, "open end");
        row("money", "pay,count|\"$10,000 - $20,000\",1", "pay,count|30k-40k,1", 20000);
        row("intervals", "s,count|\"(-2.0, 0.0]\",1", "s,count|\"[4, 6)\",1", 6);
        row("ranges without a header", "0-10,1|10-20,3", "10-20,1|20-30,3", 10);
        row("edges", "lo,hi,count|0,10,1|10,20,2", "bin_start,bin_end,count|5,15,1|15,25,2", 5);
        row("edges and middles", "from,to,mid,count|0,2,1,1|2,4,3,1", "x,count|3,1", 1);
        row("dates", "day,count|2023-12-31,1|2024-01-02 12:00:00,1", "day,count|4 Jan 2024,1", 2.75);
        row("the other file shows the order", "day,count|01/02/2024,1", "day,count|13/02/2024,1", 12);
        row("months", "month,count|2023-11,1", "month,count|Feb 2024,1", 3);
        row("weekdays", "day,count|Fri,1|Mon,1", "day,count|Wednesday,1", 2);
        row("times", "at,count|08:30,1", "at,count|1:00 PM,1", 4.5);
        row("a spectrum", "mz,intensity|50,3|54,1", "mz,Intensity (a.u.)|50,9", 1);
        row("a spectrum by mass", "mass,intensity|50,3|54,1", "mass,intensity|50,9", 1,
            "mass for the positions");
        row("a histogram of weights", "weight,count|70,3|74,1", "weight,count|70,1", 1, "count was taken");
        row("short names", "town,pop,lat,lon|A,3,0,0|B,1,0,8", "port,lng,latitude,qty|C,0,0,7", 2);
        row("more beside a place", "lat,lon,pop,elevation,zip|0,0,3,500,10115|0,8,1,20,80331", "lat,lon|0,0",
            2, "elevation was left out");
        row("the other's weights have another name", "x,y,loaves|0,0,3|0,8,1", "x,y,weight|0,0,1", 2,
            "loaves was taken for the weights");
        row("each has its own", "x,loaves|0,3|8,1", "x,cups|0,5", 2, "cups was taken");
        row("dplyr's count", "x,n|0,3|8,1", "x,n|0,1", 2, "by its name");
        row("a column that one lacks", "x,year,weight|0,1999,3|8,2001,1", "x,weight|0,1", 2,
            "year was left out");
        row("a number for a class", "x,y,cluster|3,4,7", "x,y,cluster|0,0,1", 5, "cluster was left out");
        row("a third that may be either", "x,y,foo|0,0,3", "x,y,foo|0,0,1", 2,
            "foo was taken for a coordinate");
        row("some names agree", "x,y,z|1,2,3", "y,x,height|2,1,3", 0);
        row("labels with a hash", "name,x|# 1,2|#2,4", "name,x|O,0", 3);
        row("a row made a comment", "name,x|A,2|# B,9|C,4", "name,x|O,0", 3, "line 3 skipped, as a comment");
        row("apostrophes", "name,x,owner|'t Zand,1,Smiths'|Ede,3,Jones", "x|0", 2);
        row("apostrophes as quotes", "name,x|'Paris, TX',1|'Ede',3", "x|0", 2);
        row("an empty column", "x,y|1,|3,", "x|0", 2, "the empty column y");
        row("a blank cell", "x|\"\"|1|3", "x|0", 2, "without a number");
        row("samples of five features", "a,b,c,d,e|1,1,1,1,0", "a,b,c,d,e|0,0,0,0,0", 2);
        row("samples with dates", "day,temperature|2024-01-01,3|2024-01-02,5",
            "day,temperature|2024-07-01,20", 16);
        row("lows and highs", "min,max|0,5|1,5", "min,max|0,5|1,5", 0);
        row("old value_counts", ",rating|5,3|1,1", ",rating|1,3|5,1", 2, "looks like counts");
        row("old value_counts of words", ",color|red,3|blue,1", ",color|blue,3|red,1", 0.5,
            "looks like counts");
        row("sizes of groups", "age,size|20,3|30,1|50,0", "age,size|20,1|30,3|50,0", 5, "size was taken");
        row("R's hist", "mids,counts,density|1,3,.375|3,1,.125", "mids,counts,density|1,1,.125|3,3,.375", 1,
            "density was left out");
        row("counts and percentages", "age,n,percent|20,3,75|30,1,25", "age,n,percent|20,1,25|30,3,75", 5,
            "n was left out");
        row("a running total", "Bin,Frequency,Cumulative %|10,3,75%|20,1,100%", "Bin,Frequency|10,1|20,3", 5,
            "another form of the weights");
        row("pandas' margins", "k,count|a,3|b,1|All,4", "k,count|a,1|b,3|All,4", 0.5, "total in line 4");
        row("a total labeled last", "count,k|3,a|1,b|4,Total", "k,count|a,1|b,3", 0.5, "total in line 4");
        row("a bin called all", "k,count|a,1|b,0|all,0", "k,count|a,0|b,0|all,1", 2);
        row("the total first", "age,pop|Total,4|0-10,3|10-20,1", "age,pop|0-10,1|10-20,3", 5,
            "total in line 2");
        row("census bands", "age,persons|Aged 0 to 4,3|Aged 5 to 9,1", "age,pop|Y0-4,1|Y5-9,3", 2.5);
        row("one year's bands", "year,age,pop|2020,0-10,3|2020,10-20,1",
            "year,age,pop|2021,0-10,1|2021,10-20,3", 5, "year was left out");
        row("bands of two groups", "age,m,f|0-10,3,1|10-20,1,3", "age,m,f|0-10,1,1|10-20,1,1", 2,
            "ranges were taken for labels");
        row("numbered stores", "store,x,y,demand|101,0,0,3|102,0,8,1", "Store Number,x,y,demand|205,0,0,1", 2,
            "store was left out");
        row("a GIS table", "OBJECTID,X,Y|1,0,0|2,0,8", "X,Y,fid|0,8,1|0,0,2", 0);
        row("a falling spectrum", "wavenumber,absorbance|420,0|410,1|400,3",
            "wavenumber,absorbance|420,3|410,1|400,0", 15, "by its name");
        row("a power spectrum", "frequency,power|10,3|20,1|30,0", "frequency,power|10,0|20,1|30,3", 15,
            "frequency for the positions");
        row("dates as numbers", "date,count|20240131,1", "date,count|20240201,1", 1);
        row("periods of the day", "time,count|08:00-09:00,1", "time,count|12:00-13:00,1", 4);
        row("a class to predict", "a,b,target|1,1,0", "a,b,target|4,5,2", 5, "target was left out");
        row("prices", "open,high,low,close|2,3,1,2|5,6,4,5", "open,high,low,close|3,4,2,3|6,7,5,6", 2);
        row("only dates", "date|2024-01-01|2024-01-03", "2024-01-11|2024-01-13", 10);
        row("dates with an index", ",when|0,2024-01-01|1,2024-01-05", "id,when|7,2024-01-11|9,2024-01-13", 9);
        row("only ranges", "age|20-30|20-30|30-40", "age|30-40|30-40|40-50", 10);
        row("decimal commas", "x;count|0,5;1", "x;count|2,5;1", 2);
        row("three dimensions", "x,y,height|0,3,4", "x,y,height|0,0,0", 5);
    }

    void givesTheDistanceThatWasMeant()
    {
        QFETCH(QString, source);
        QFETCH(QString, target);
        QFETCH(double, distance);
        QFETCH(QString, said);
        const auto inputs = loadTogether({{file("a.csv", source)}, {file("b.csv", target)}});
        VERIFY_NEAR(distanceOf(inputs), distance, 1e-9);
        VERIFY_CONTAINS(remarksOn(inputs), said);
        QVERIFY2(!said.isEmpty() || remarksOn(inputs).isEmpty(), qPrintable(remarksOn(inputs)));
        QVERIFY(readTogether(inputs) == inputs);
    }

    void asksOrRefuses_data()
    {
        QTest::addColumn<QString>("source");
        QTest::addColumn<QString>("target");
        QTest::addColumn<QString>("message");
        QTest::newRow("a third beside a place")
            << "lat,lon,foo|0,0,3" << "lat,lon,foo|1,1,2" << "--weight foo";
        QTest::newRow("two places") << "from_lat,from_lon,to_lat,to_lon|0,0,1,1" << "lat,lon|1,1"
                                    << "--coords from_lat,from_lon";
        QTest::newRow("degrees and others") << "lat,lon|0,0" << "x,y|1,1" << "its coordinates are x, y";
        QTest::newRow("a column gone bad")
            << "x,y|1,gone|2,gone|3,4|5,gone" << "x,y|1,1" << "line 2, column 2 (y): \"gone\"";
        QTest::newRow("numbers in the other file")
            << "a,b|1,gone|2,gone" << "a,b|1,1" << "line 2, column 2 (b)";
        QTest::newRow("day or month")
            << "day,count|01/02/2024,1" << "day,count|03/04/2024,1" << "day or the month first";
        QTest::newRow("no range") << "age,count|0-9,1|10-19,1|unknown,1" << "x|1"
                                  << "line 4, column 1 (age): \"unknown\"";
        QTest::newRow("a label twice")
            << "k,count|a,1|b,1|c,1" << "k,count|b,1|a,1|a,1" << "more than one is called \"a\"";
        QTest::newRow("dates without their counts")
            << "day,count|2024-01-01,|2024-01-02," << "x|1" << "no numbers";
        QTest::newRow("samples") << "-1.5|2" << "1|2" << "--as points";
    }

    void asksOrRefuses()
    {
        QFETCH(QString, source);
        QFETCH(QString, target);
        QFETCH(QString, message);
        VERIFY_CONTAINS(thrown<InputError>([&] {
                            distanceOf(loadTogether({{file("a.csv", source)}, {file("b.csv", target)}}));
                        }),
                        message);
    }

    void aColumnThatWeighsOneSideIsNoCoordinateOfTheOther()
    {
        const QString path = file("a.csv", "x,y,am,pm|0,0,3,1|6,8,1,3");
        QCOMPARE(distanceOf(loadTogether({{path, {.weight = "am"}}, {path, {.weight = "pm"}}})), 5);
        QCOMPARE(
            distanceOf(readTogether({loadInput(path, {.weight = "am"}), loadInput(path, {.weight = "pm"})})),
            5);
    }

    void besideCostsALoneNumberIsTheWeight()
    {
        const auto inputs = loadTogether(
            {{file("a.csv", "plant,crates|A,3|B,1")}, {file("b.csv", "shop,x|C,4")}}, {.hasCosts = true});
        QCOMPARE(inputs[0]->measure.weights, (Values{3, 1}));
        QCOMPARE(inputs[1]->measure.weights, (Values{1}));
    }

    void aHistogramMayLieInRows()
    {
        const Measure positions =
            loadInput(file("a.csv", "10,14,20|3,1,0"), {.as = Layout::Histogram})->measure;
        QCOMPARE(positions.positions, (Values{10, 14, 20}));
        QCOMPARE(positions.weights, (Values{3, 1, 0}));
        QCOMPARE(loadInput(file("b.csv", "0-2,2-4|3,1"), {.as = Layout::Histogram})->measure.positions,
                 (Values{1, 3}));
    }

    void aDoubtfulHeaderIsSaidAndCanBeSettled()
    {
        const QString pandas = file("a.csv", "0,1|5.5,6.5|7.5,8.5|6.25,7.0");
        QCOMPARE(loadInput(pandas, {.as = Layout::Points})->measure.size(), 3);
        VERIFY_CONTAINS(remarksOn({loadInput(pandas, {.as = Layout::Points})}), "header");
        QCOMPARE(loadInput(pandas, {.as = Layout::Points, .header = false})->measure.size(), 4);
        const QString whole = file("b.csv", "0,1,2|5,6,7|8,9,9");
        VERIFY_CONTAINS(remarksOn({loadInput(whole, {.as = Layout::Points})}), "header");
        QCOMPARE(loadInput(whole, {.as = Layout::Points, .header = true})->measure.positions,
                 (Values{5, 6, 7, 8, 9, 9}));
    }

    void weightsMayBeAnArrayOfTheirOwn()
    {
        const QString path =
            files_.write("town.npz", io::zipOf({{"at.npy", io::npyOf(Values{0, 0, 0, 4}, {2, 2})},
                                                {"w.npy", io::npyOf(Values{3, 1}, {2})},
                                                {"v.npy", io::npyOf(Values{3, 1, 1}, {3})}}));
        const Measure measure = loadInput(path + ":at", {.weight = path + ":w"})->measure;
        QCOMPARE(measure.weights, (Values{3, 1}));
        QCOMPARE(measure.dimension, 2);
        VERIFY_CONTAINS(thrown<InputError>([&] { loadInput(path + ":at", {.weight = path + ":v"}); }),
                        "3 weights");
    }

    void aBarycenterTakesBinsInAnyOrder()
    {
        const BarycenterState state{
            loadTogether({{file("a.csv", "k,count|s,1|m,2|l,3")}, {file("b.csv", "k,count|l,5|s,4")}}),
            {1, 1}};
        QCOMPARE(state.problem().measures[1].weights, (Values{4, 0, 5}));
        QCOMPARE(state.measureOf({1, 1, 1}).labels, (std::vector<std::string>{"s", "m", "l"}));
        const BarycenterState points{loadTogether({{file("c.csv", "x,y,count|0,1,1|2,3,2")},
                                                   {file("d.csv", "y,x,count|3,2,7|1,0,8")}}),
                                     {1, 1}};
        QCOMPARE(points.problem().measures[1].weights, (Values{8, 7}));
    }

    void anInputIsProtectedUnderAnyName()
    {
        const QString path = files_.write("kept.npz", io::zipOf({{"a.npy", io::npyOf(Values{1, 2}, {2})}}));
        QVERIFY(QFile::link(path, files_.path("soft.npz")) && QDir(files_.path()).mkdir("sub"));
        QCOMPARE(link(qPrintable(path), qPrintable(files_.path("hard.npz"))), 0);
        InputPtr input = loadInput(path + ":a");
        for (const char* name : {"kept.npz", "soft.npz", "hard.npz", "sub/../kept.npz"})
            VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(files_.path(name), "plan"); }),
                            "one of the inputs");
        input.reset();
        io::writeFile(path, "free again");
        QCOMPARE(files_.read("kept.npz"), "free again");
    }

    void twoOutputsAreNeverOneFile()
    {
        QVERIFY(QFile::link(files_.path("later.csv"), files_.path("dangling.csv")) &&
                QFile::link(files_.path(), files_.path("here")));
        for (const char* name : {"dangling.csv", "here/later.csv", "./later.csv"})
            VERIFY_CONTAINS(thrown<InputError>(
                                [&] { io::requireDistinct({files_.path("later.csv"), files_.path(name)}); }),
                            "the same file");
    }

private:
    [[nodiscard]] QString file(const QString& name, QString lines) const
    {
        return files_.write(name, lines.replace('|', '\n').toUtf8());
    }

    static double distanceOf(const std::vector<InputPtr>& inputs)
    {
        return solve(ReadyProblem(Setup{inputs[0], inputs[1], {.metric = Metric::Euclidean}}).problem(), {})
            .last.objective;
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(MeaningTest)
#include "meaning_test.moc"
