#include "cli/drawing.h"

#include "io/files.h"
#include "widgets/plots/matrix_plot.h"
#include "widgets/plots/plan_plot.h"
#include "widgets/theme.h"

#include <QApplication>

namespace otlab::cli {

namespace {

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
    // Batch jobs often have no runtime folder, and drawing needs none.
    static const QtMessageHandler usual =
        qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& context, const QString& message) {
            if (!message.startsWith("QStandardPaths:"))
                usual(type, context, message);
        });
    new QApplication(count, words.data());
    Theme::light().apply();
}

void writeFigure(const QString& path, Plot& plot, QSize size)
{
    io::writeFile(path, plot.exported(io::suffixOf(path), size));
}

} // namespace

const QStringList& figureSuffixes()
{
    static const QStringList suffixes{"png", "pdf", "svg"};
    return suffixes;
}

void writeConvergence(const QString& path, std::vector<Curve> curves, const ConvergenceView& view)
{
    startDrawing();
    ConvergencePlot plot;
    plot.setView(view);
    plot.setCurves(std::move(curves));
    writeFigure(path, plot, {720, 460});
}

void writeScene(const QString& path, Scene scene)
{
    startDrawing();
    const QSize size = scene.pictures.size() > 3 ? QSize(900, 480) : QSize(720, 460);
    ScenePlot plot("Figure");
    plot.setScene(std::move(scene));
    writeFigure(path, plot, size);
}

void writeMatrix(const QString& path, MatrixPicture picture)
{
    startDrawing();
    MatrixPlot plot;
    plot.setPicture(std::make_shared<MatrixPicture>(std::move(picture)));
    writeFigure(path, plot, {720, 630});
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
