#include "cli/figures.h"

#include "io/files.h"
#include "widgets/plots/plan_plot.h"
#include "widgets/theme.h"

#include <QApplication>

namespace otlab::cli {

const QStringList& figureSuffixes()
{
    static const QStringList suffixes{"png", "pdf", "svg"};
    return suffixes;
}

void startDrawing()
{
    if (qApp)
        return;
    // It takes a while to start, so it is only made on demand, and lives until the program ends.
    static int count = 1;
    static std::string name = "otlab";
    static std::array<char*, 2> words{name.data(), nullptr};
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    new QApplication(count, words.data());
    Theme::light().apply();
}

void writeFigure(const QString& path, Plot& plot, QSize size)
{
    io::writeFile(path, plot.exported(io::suffixOf(path), size));
}

void writeConvergence(const QString& path, std::vector<Curve> curves, const ConvergencePlot::View& view)
{
    startDrawing();
    ConvergencePlot plot;
    plot.setView(view);
    plot.setCurves(std::move(curves));
    writeFigure(path, plot);
}

void writeConvergence(const QString& path, const std::vector<RunPtr>& runs, const ConvergencePlot::View& view)
{
    std::vector<Curve> curves;
    curves.reserve(runs.size());
    for (const RunPtr& run : runs)
        curves.push_back({run->name, run->color, run->history, run->optimum});
    writeConvergence(path, std::move(curves), view);
}

void writeHeatmap(const QString& path, const Run& run)
{
    startDrawing();
    PlanPlot plot;
    const Viewport viewport{{.pixels = 400}, {.pixels = 400}};
    plot.setPicture(
        std::make_shared<PlanPicture>(pictureOf(run.problem->chart, run.plan, viewport, Detail::Full)));
    writeFigure(path, plot, {680, 590});
}

} // namespace otlab::cli
