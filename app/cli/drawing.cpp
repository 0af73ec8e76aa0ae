#include "cli/drawing.h"

#include "io/files.h"
#include "widgets/plots/geometry.h"
#include "widgets/plots/matrix_plot.h"
#include "widgets/theme.h"

#include <QApplication>
#include <QRegularExpression>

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

std::optional<QSizeF> millimetersIn(std::string_view text)
{
    static const QRegularExpression form(R"(^([\d.]+) *[x×] *([\d.]+) *(mm|cm|in)$)");
    const QRegularExpressionMatch match = form.match(io::text(text));
    const double unit = match.captured(3) == "in"   ? FigureStyle::millimetersPerInch
                        : match.captured(3) == "cm" ? 10
                                                    : 1;
    const QSizeF size = unit * QSizeF(match.captured(1).toDouble(), match.captured(2).toDouble());
    return std::min(size.width(), size.height()) >= 20 && std::max(size.width(), size.height()) <= 2000
               ? std::optional(size)
               : std::nullopt;
}

template <class Enum>
Enum choiceAmong(const Arguments& arguments, const QString& option, const QStringList& names)
{
    const qsizetype found = arguments.has(option) ? names.indexOf(arguments.text(option)) : 0;
    if (found < 0)
        arguments.reject(option, names.mid(0, names.size() - 1).join(", ") + " or " + names.back());
    return static_cast<Enum>(found);
}

FigureStyle::Limits limitsFrom(const Arguments& arguments, const QString& option)
{
    const QStringList ends = arguments.has(option) ? arguments.text(option).split(',') : QStringList{"", ""};
    bool fits = ends.size() == 2;
    const auto endOf = [&](const QString& text) {
        bool isNumber = false;
        const double value = text.toDouble(&isNumber);
        fits &= text.isEmpty() || (isNumber && std::isfinite(value));
        return isNumber ? std::optional(value) : std::nullopt;
    };
    const FigureStyle::Limits limits{endOf(ends.front()), endOf(ends.back())};
    if (!fits || limits.first.value_or(-HUGE_VAL) >= limits.second.value_or(HUGE_VAL))
        arguments.reject(option, "LOW,HIGH, where either may be left out");
    return limits;
}

template <class ItsPlot, class... Given>
std::shared_ptr<ItsPlot> newPlot(const Given&... given)
{
    startDrawing();
    return std::make_shared<ItsPlot>(given...);
}

} // namespace

void addFigureOptions(Arguments& arguments)
{
    arguments.section("Figures");
    arguments.add("size WxH", "with its unit, such as 85x60mm or 4x3in; 7.5x5in by default");
    arguments.add("font-size PT", "9 by default; lines and marks are in proportion");
    arguments.add("dpi N", "of a PNG; 192 by default");
    arguments.add("xlim LOW,HIGH", "the limits of the horizontal axis; either may be left out");
    arguments.add("ylim LOW,HIGH", "the same for the vertical one");
    arguments.add("legend PLACE", "auto, above, right, inside or none");
    arguments.add("color-map NAME", "magma, viridis or gray");
    arguments.add("solid", "tell curves apart by their colors alone, and not by dashes too");
}

FigureStyle figureStyleFrom(const Arguments& arguments)
{
    const FigureStyle usual;
    const FigureStyle style{
        arguments
            .choice("size", millimetersIn, "a width and a height from 20 mm to 2 m, such as 85x60mm or 4x3in")
            .value_or(usual.millimeters),
        arguments.number("font-size").value_or(usual.fontSize),
        static_cast<int>(arguments.integer("dpi", 30, 2400).value_or(usual.dpi)),
        choiceAmong<LegendPlace>(arguments, "legend", {"auto", "above", "right", "inside", "none"}),
        choiceAmong<ColorMap>(arguments, "color-map", {"magma", "viridis", "gray"}),
        !arguments.has("solid"),
        limitsFrom(arguments, "xlim"),
        limitsFrom(arguments, "ylim")};
    if (style.fontSize < 3 || style.fontSize > 72)
        arguments.reject("font-size", "from 3 to 72 points");
    Figure{.style = style}.validate();
    return style;
}

PlotPtr plotOf(std::vector<Curve> curves, const ConvergenceView& view)
{
    const auto plot = newPlot<ConvergencePlot>();
    plot->setView(view);
    plot->setCurves(std::move(curves));
    return plot;
}

PlotPtr plotOf(Scene scene)
{
    const auto plot = newPlot<ScenePlot>("Figure");
    plot->setScene(std::move(scene));
    return plot;
}

PlotPtr plotOf(MatrixPicture picture)
{
    const auto plot = newPlot<MatrixPlot>();
    plot->setPicture(std::make_shared<MatrixPicture>(std::move(picture)));
    return plot;
}

PlotPtr heatmapOf(const Run& run)
{
    const auto plot = newPlot<PlanPlot>();
    plot->setPicture(std::make_shared<PlanPicture>(PlanPicture{run.problem->chart, run.plan}));
    plot->setFilm(filmOf(run));
    plot->setCaption(planTitle(run));
    return plot;
}

PlotPtr geometryOf(const Run& run)
{
    const auto motion = std::make_shared<const Motion>(motionOf(run.problem->chart, run.plan, Detail::Full));
    const auto plot = newPlot<ScenePlot>("Geometry");
    plot->setScene(geometryAt(*motion, motion->chart->problem->source.labels.empty() ||
                                               motion->chart->style != Chart::Style::Points
                                           ? 0.5
                                           : 0));
    plot->setFilm(filmOf(motion));
    return plot;
}

void writeFigure(const Arguments& arguments, const QString& path, const std::vector<PlotPtr>& panels)
{
    Figure figure{.style = figureStyleFrom(arguments)};
    for (const PlotPtr& plot : panels) {
        figure.panels.push_back(plot.get());
        if (const Plot::Sharpening work = plot->sharpening(io::suffixOf(path) == "gif"))
            work({})();
    }
    drawnFor(path, figure)({});
}

} // namespace otlab::cli
