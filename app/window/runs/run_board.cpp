#include "window/runs/run_board.h"

#include "core/jobs/saver.h"
#include "figures/curves.h"
#include "figures/run_plots.h"
#include "io/result_writer.h"
#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/plots/geometry_panel.h"
#include "widgets/plots/plan_plot.h"
#include "widgets/plots/scene_plot.h"
#include "widgets/replay_bar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/plot_export.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QMenu>
#include <QSplitter>
#include <QToolButton>

namespace otlab {

RunBoard::RunBoard(Runner& runner, Saver& saver, Geometry geometry)
    : runner_(runner), saver_(saver), convergence_(new ConvergencePanel), plans_(new Panel("Plan")),
      geometry_(geometry == Geometry::With ? new GeometryPanel : nullptr),
      repaired_(
          makeLabel("The run did not converge. This is its best plan, repaired to move the right masses.",
                    "hint", true)),
      replay_(new ReplayBar)
{
    exports_ << addPlotCommands(convergence_->menu(), convergence_->plot(), saver);
    makePlanPanel();
    if (geometry_) {
        exports_ << addPlotCommands(geometry_->menu(), geometry_->plot(), saver);
        connect(&views_[0].painter, &Painter::motionReady, geometry_, &GeometryPanel::setMotion);
        connect(geometry_, &GeometryPanel::hovered, this, &RunBoard::hovered);
    }
    makeExports();

    curvesDue_.setSingleShot(true);
    connect(&curvesDue_, &QTimer::timeout, this, &RunBoard::updateCurves);
    const auto curvesChanged = [this] { curvesDue_.start(0); };
    const RunList* list = &runner.list();
    connect(list, &RunList::dataChanged, this, curvesChanged);
    connect(list, &RunList::rowsInserted, this, curvesChanged);
    connect(list, &RunList::rowsRemoved, this, curvesChanged);
    connect(list, &RunList::modelReset, this, curvesChanged);
    connect(list, &RunList::renamed, this, &RunBoard::showTitles);
    connect(convergence_, &ConvergencePanel::viewChanged, this, curvesChanged);
    connect(replay_, &ReplayBar::moved, this, &RunBoard::replay);
    connect(this, &RunBoard::hovered, this, &RunBoard::setHighlight);

    const auto repaint = [this](const RunPtr& run) {
        for (View& view : views_) {
            if (view.run == run)
                paint(view);
        }
    };
    connect(&runner, &Runner::progressed, this, repaint);
    connect(&runner, &Runner::finished, this, repaint);
    connect(&runner, &Runner::started, this, [this](const RunPtr& run) {
        if (std::exchange(lastProblem_, run->problem).lock() != run->problem)
            convergence_->plot()->resetZoom();
    });
}

void RunBoard::makePlanPanel()
{
    auto* both = new QWidget;
    auto* layout = new QHBoxLayout(both);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    QComboBox* colors = makeComboBox({"Log color", "Linear color"}, "Color scale", "flat");
    auto* menu = new QMenu(plans_);
    plans_->addControl(colors);
    plans_->addControl(makeMenuButton(menu, "Plan options"));
    plans_->addBody(both);
    repaired_->hide();
    plans_->addBody(repaired_, false);
    plans_->addBody(replay_, false);

    for (View& view : views_) {
        view.plot = new PlanPlot;
        layout->addWidget(view.plot);
        view.painter.setWantsMotion(geometry_ && &view == views_.data());
        connect(colors, &QComboBox::currentIndexChanged, view.plot,
                [&view](int item) { view.plot->setLogarithmicColor(item == 0); });
        connect(view.plot, &PlanPlot::hovered, this, &RunBoard::hovered);
        connect(view.plot, &PlanPlot::viewportChanged, &view.painter, &Painter::setViewport);
        connect(&view.painter, &Painter::spent, this,
                [this](double seconds) { runner_.clock().charge(seconds); });
        connect(&view.painter, &Painter::pictureReady, view.plot,
                [this, &view](const std::shared_ptr<const PlanPicture>& picture) {
                    view.plot->setPicture(picture);
                    shareColorScale();
                });
    }
    views_[1].plot->hide();
    exports_ << addPlotCommands(menu, views_[0].plot, saver_);
    addPlotCommands(new QMenu(plans_), views_[1].plot, saver_);
    menu->addAction("Export the &plan…", this, [this] { resultExports_.front()->trigger(); });
}

void RunBoard::makeExports()
{
    using Write = std::function<void(const QString&, const Result&, const Problem&, const std::stop_token&)>;
    const auto add = [this](const QString& what, const QStringList& suffixes, const Write& write) {
        QAction* action = makeAction(this, "&" + what + "…");
        action->setEnabled(false);
        connect(action, &QAction::triggered, this, [=, this] {
            const RunPtr run = current();
            const QString path =
                ask::fileToSave(plans_, "Export the " + what.toLower(), "exports", what.toLower(), suffixes);
            if (!path.isEmpty() && run && run->result)
                saver_.save(path,
                            [=, result = *run->result, problem = run->problem](const std::stop_token& stop) {
                                write(path, result, problem->problem(), stop);
                            });
        });
        resultExports_ << action;
    };
    add("Plan", io::planSuffixes(),
        [](const auto& path, const auto& result, const auto& problem, const auto& stop) {
            io::writePlan(path, result.plan, problem, stop);
        });
    add("History", {"csv"}, [](const auto& path, const auto& result, const auto&... /*unused*/) {
        io::writeHistory(path, result.history);
    });
    add("Potentials", {"csv"},
        [](const auto& path, const auto& result, const auto& problem, const auto& /*quick*/) {
            io::writePotentials(path, result, problem);
        });
    exports_ = resultExports_ + exports_;
}

void RunBoard::show(const std::vector<RunPtr>& runs)
{
    selected_ = runs;
    subject_ = runs.empty() ? nullptr : runs[0]->problem;
    views_[1].run = runs.size() > 1 && runs[1]->problem->setup.hasDataOf(subject_->setup) ? runs[1] : nullptr;
    views_[0].run = runs.empty() ? nullptr : runs[0];
    makeRoom(views_[1].run != nullptr);
    views_[1].plot->setVisible(views_[1].run != nullptr);
    views_[0].plot->setShowsColorBar(!views_[1].run);
    for (View& view : views_)
        paint(view);
    updateCurves();
}

void RunBoard::show(const ReadyProblemPtr& problem)
{
    show(std::vector<RunPtr>());
    subject_ = problem;
    updateCurves();
    views_[0].painter.show(problem ? problem->chart : nullptr, {}, Detail::Full);
}

void RunBoard::setHighlight(Index source)
{
    for (const View& view : views_)
        view.plot->setHighlight(source);
    if (geometry_)
        geometry_->setHighlight(source);
}

void RunBoard::makeRoom(bool forTwo)
{
    auto* splitter = qobject_cast<QSplitter*>(plans_->parentWidget());
    if (!splitter || forTwo != sizesForOne_.isEmpty())
        return;
    if (forTwo)
        sizesForOne_ = splitter->sizes();
    splitter->setSizes(forTwo ? QList<int>{1000, 3000} : std::exchange(sizesForOne_, {}));
}

void RunBoard::paint(View& view)
{
    const RunPtr& run = view.run;
    view.painter.show(run ? run->problem->chart : nullptr, run ? run->plan : Plan(),
                      run && run->result ? Detail::Full : Detail::Quick);
    if (&view == views_.data())
        replay_->setSnapshots(run && run->result ? static_cast<int>(run->frames.size()) : 0);
    convergence_->plot()->setMarker({});
    showTitles();
    for (QAction* action : resultExports_)
        action->setEnabled(current() && current()->result);
}

void RunBoard::showTitles()
{
    QStringList titles;
    for (const View& view : views_) {
        view.plot->setCaption(view.run ? titles.emplace_back(planTitle(*view.run)) : QString());
        view.plot->setFilm(view.run && view.run->result ? filmOf(*view.run) : std::vector<PlanPlot::Frame>());
    }
    plans_->setSubtitle(titles.join("  |  "));
    // A live run is cut short at every stroke, which must not make the panel jump.
    repaired_->setVisible(titles.size() == 1 && hasRepairedPlan(*current()) && !runner_.hasSuccessor());
}

void RunBoard::shareColorScale()
{
    const auto largestOf = [](const View& view) {
        return view.run && view.plot->picture() ? view.plot->picture()->largest : 0;
    };
    for (const View& view : views_)
        view.plot->setLargest(views_[1].run ? std::max(largestOf(views_[0]), largestOf(views_[1])) : 0);
}

void RunBoard::updateCurves()
{
    std::vector<RunPtr> runs = runner_.list().runs();
    // The Color page's runs are on a palette each, and belong together.
    std::erase_if(runs, [this](const RunPtr& run) {
        return geometry_ && !(subject_ && run->problem->setup.hasDataOf(subject_->setup));
    });
    if (current() && current()->live && runner_.list().rowOf(current()) < 0)
        runs.push_back(current()); // its successor has nothing to show yet
    std::vector<Curve> curves = curvesOf(runs, selected_);
    ConvergencePlot* plot = convergence_->plot();
    const auto quantity = plot->view().quantity;
    plot->setPlaceholder(curves.empty() ? "Each run draws its curve here."
                         : quantity == ConvergencePlot::Quantity::TrueGap
                             ? "Finding the optimum…"
                             : "This kind of problem has no such quantity.");
    plot->setCurves(std::move(curves));
    if (quantity == ConvergencePlot::Quantity::TrueGap)
        runner_.findOptima();
}

void RunBoard::replay(int snapshot)
{
    const RunPtr& run = current();
    if (!run || snapshot >= std::ssize(run->frames)) {
        paint(views_[0]);
        return;
    }
    const Run::Frame& frame = run->frames[snapshot];
    views_[0].painter.show(run->problem->chart, frame.iterate, Detail::Full);
    convergence_->plot()->setMarker(frame.iteration);
    views_[0].plot->setCaption(run->name + " at iteration " + toQt(withCommas(frame.iteration)));
    plans_->setSubtitle(views_[0].plot->caption());
    repaired_->hide();
}

} // namespace otlab
