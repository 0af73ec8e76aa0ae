// Reads a million cells and ten million in each format, and prints a Markdown table. Every reading
// is a process of its own, so that its peak memory is its alone.
#include "io/files.h"
#include "io/npy.h"
#include "io/reading.h"
#include "io/table_reader.h"
#include "io/zip.h"

#include <QCoreApplication>
#include <QElapsedTimer>
#include <QProcess>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <iostream>
#include <random>

using namespace otlab;

namespace {

constexpr Index width = 10;

struct Cost {
    double seconds = 0;
    double megabytes = 0;
};

double peakMegabytes()
{
    static const QRegularExpression peak(R"(VmHWM:\s*(\d+))");
    return peak.match(io::readFile("/proc/self/status")).captured(1).toDouble() / 1024;
}

void readAndReport(const QString& path)
{
    const double before = peakMegabytes();
    QElapsedTimer clock;
    clock.start();
    const Measure measure = io::measureFrom(io::readTable(path), {.as = Measure::Layout::Points}).measure;
    std::cout << double(clock.nsecsElapsed()) / 1e9 << ' ' << peakMegabytes() - before << ' '
              << measure.positions.size();
}

/// The quickest of three readings.
Cost costOf(const QString& path, Index cells)
{
    Cost best{.seconds = std::numeric_limits<double>::infinity()};
    for (int run = 0; run < 3; ++run) {
        QProcess child;
        child.start(QCoreApplication::applicationFilePath(), {path});
        child.waitForFinished(-1);
        const QByteArrayList words = child.readAllStandardOutput().split(' ');
        if (words.value(2).toLongLong() != cells)
            io::fail(path, "it was not read whole: " + child.readAllStandardError());
        if (words[0].toDouble() < best.seconds)
            best = {words[0].toDouble(), words[1].toDouble()};
    }
    return best;
}

std::vector<double> numbers(Index cells)
{
    std::mt19937 random(cells);
    std::vector<double> values(cells);
    std::ranges::generate(values, [&] { return std::uniform_real_distribution(0.0, 100.0)(random); });
    return values;
}

QByteArray rowsOf(Index cells, const char* start, const char* between, const char* end)
{
    QByteArray text;
    for (Index k = 0; const double value : numbers(cells)) {
        text.append(k % width == 0 ? start : between).append(QByteArray::number(value, 'f', 6));
        text.append(++k % width == 0 ? end : "");
    }
    return text;
}

QByteArray withPoints(Index cells)
{
    return rowsOf(cells, "", ",", "\n");
}

QByteArray withCommas(Index cells)
{
    return rowsOf(cells, "\"Site A\";", ";", "\r\n").replace('.', ',');
}

QByteArray array(Index cells)
{
    return io::npyOf(numbers(cells), {cells / width, width});
}

QByteArray workbook(Index cells)
{
    return io::zipOf(
        {{"xl/workbook.xml", R"(<workbook><sheet name="Data" id="a"/></workbook>)"},
         {"xl/_rels/workbook.xml.rels", R"(<Relationship Id="a" Target="a.xml"/>)"},
         {"xl/a.xml", "<worksheet>" + rowsOf(cells, "<row><c><v>", "</v></c><c><v>", "</v></c></row>") +
                          "</worksheet>"}});
}

void compare(const QString& title, const QString& name, QByteArray (*make)(Index))
{
    const QTemporaryDir folder;
    const auto measure = [&](Index cells) {
        io::writeFile(folder.filePath(name), make(cells));
        return costOf(folder.filePath(name), cells);
    };
    const Cost small = measure(1'000'000);
    const Cost large = measure(10'000'000);
    const auto beside = [](double first, double second, int digits) {
        return QString("%1 | %2 | %3x")
            .arg(first, 0, 'f', digits)
            .arg(second, 0, 'f', digits)
            .arg(second / first, 0, 'f', 1);
    };
    const QString row =
        QString("| %1 | %2 | %3 |\n")
            .arg(title, beside(small.seconds, large.seconds, 3), beside(small.megabytes, large.megabytes, 0));
    std::cout << row.toStdString() << std::flush;
}

} // namespace

int main(int argc, char** argv)
{
    const QCoreApplication application(argc, argv);
    if (argc > 1) {
        readAndReport(QCoreApplication::arguments().at(1));
        return 0;
    }
    std::cout
        << "\n| file | 1 million, s | 10 million, s | ratio | 1 million, MB | 10 million, MB | ratio |\n"
           "| --- | --- | --- | --- | --- | --- | --- |\n";
    compare("`.csv`", "table.csv", withPoints);
    compare("`.csv` with labels and decimal commas", "table.csv", withCommas);
    compare("`.npy`", "table.npy", array);
    compare("`.xlsx`", "table.xlsx", workbook);
}
