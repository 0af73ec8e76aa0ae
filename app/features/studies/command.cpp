#include "cli/console.h"
#include "cli/drawing.h"
#include "cli/outputs.h"
#include "cli/series.h"
#include "features/studies/feature.h"
#include "features/studies/model/study_table.h"
#include "features/studies/scenes.h"

#include <QRegularExpression>

namespace otlab::cli {

namespace {

void printTable(const QAbstractItemModel& table)
{
    QStringList lines(table.rowCount() + 1);
    for (int column = 0; column < table.columnCount(); ++column) {
        QStringList cells{table.headerData(column, Qt::Horizontal).toString()};
        for (int row = 0; row < table.rowCount(); ++row)
            cells << table.index(row, column).data().toString();
        const qsizetype width = std::ranges::max(cells, {}, &QString::size).size();
        const bool right =
            (table.headerData(column, Qt::Horizontal, Qt::TextAlignmentRole).toInt() & Qt::AlignRight) != 0;
        for (qsizetype k = 0; k < cells.size(); ++k)
            lines[k] += (right ? cells[k].rightJustified(width) : cells[k].leftJustified(width)) + "  ";
    }
    for (const QString& line : lines)
        print(line.trimmed());
}

/// Such as "gamma-0.1-upsilon-1" for "γ = 0.1, Υ = 1".
QString fileNameFor(QString title)
{
    static const QRegularExpression others("[^a-z0-9.]+");
    for (const auto& [symbol, name] : {std::pair("γ", "gamma"),
                                       {"Υ", "upsilon"},
                                       {"ν", "nu"},
                                       {"η", "eta"},
                                       {"β", "beta"},
                                       {"θ", "theta"}})
        title.replace(symbol, name);
    return title.toLower().replace(others, "-");
}

void writeFigures(const Arguments& arguments, const Study& chosen, const std::vector<RunPtr>& runs,
                  const Series& series)
{
    for (const StudyFigure& figure : chosen.figures) {
        const std::vector<RunPtr> shown = figure.among(runs);
        if (shown.size() < (figure.type == StudyFigure::Type::Traces ? 1 : 2))
            continue;
        const QString path = series.figurePath(fileNameFor(figure.title));
        writeFigure(arguments, path,
                    {figure.type == StudyFigure::Type::Convergence ? plotOf(studyCurves(shown), figure.view)
                                                                   : plotOf(studyScene(figure.type, shown))});
    }
}

} // namespace

int studyCommand(const QStringList& words)
{
    Arguments arguments(
        "study NAME --out DIR [options]",
        "Repeats one of the papers' experiments, and sets the numbers that the paper prints beside ours.");
    arguments.section("Study");
    arguments.add("list", "name the studies");
    arguments.add("quick", "a small version that takes seconds; the paper's numbers do not apply to it");
    arguments.add("draws N", "repeat it on so many random problems, and show the mean and the spread");
    arguments.add("threads N", "all cores by default");
    Series::addOptions(arguments);
    arguments.parse(words);
    if (arguments.has("list")) {
        for (const Study& each : studies())
            print(each.id.leftJustified(22) + each.citation);
        return Success;
    }

    const Study& chosen = study(arguments.files(1, 1).front());
    const auto threads = static_cast<int>(arguments.integer("threads", 0, 1024).value_or(0));
    const auto draws = static_cast<int>(arguments.integer("draws", 1, 100).value_or(1));
    if (draws > 1 && !chosen.isRandom())
        note("This study has no random data, so it is run once.");
    Series series(arguments, {});
    print(wrapped(chosen.citation + ". " + (arguments.has("quick") ? "A small version of this: " : "") +
                      chosen.about,
                  0) +
          "\n\n" + wrapped("The paper: " + chosen.claim, 0) + "\n");
    std::vector<RunPtr> runs = chosen.plan(arguments.has("quick"), draws);
    for (const RunPtr& run : runs)
        run->options.threads = threads;
    series.carryOut(runs, chosen.needsOptima(), [](const Run& /*unused*/) {});

    StudyTable table;
    table.reset(chosen, runs);
    printTable(table);
    const auto workspace =
        Workspace::of(StudiesState{chosen.id, {{chosen.id, arguments.has("quick"), runs}}}, "studies");
    const bool written = series.write(runs, workspace);
    const bool plotted = attempt([&] { writeFigures(arguments, chosen, runs, series); });
    if (!written || !plotted || series.failed)
        return BadInput;
    // A run that ends at its limit is part of the experiment.
    return series.interrupted ? Unfinished : Success;
}

} // namespace otlab::cli
