#include "features/transport/results.h"

#include "features/transport/shipments_panel.h"
#include "features/transport/sweep_panel.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/plots/geometry_panel.h"
#include "window/runs/runs_panel.h"

namespace otlab {

Results::Results(Runner& runner, Saver& saver)
    : runner_(runner), board_(runner, saver, RunBoard::Geometry::With), runs_(new RunsPanel(runner)),
      shipments_(new ShipmentsPanel(saver)), sweep_(new SweepPanel(saver)),
      besidePlan_(new PanelStack({board_.convergence(), shipments_, sweep_})),
      widget_(
          makeSplitter("transport", Qt::Vertical,
                       {makeSplitter("transportTop", Qt::Horizontal, {besidePlan_, board_.plans()}),
                        makeSplitter("transportBottom", Qt::Horizontal, {board_.geometry(), runs_}, {1, 1})},
                       {11, 9}))
{
    connect(runs_, &RunsPanel::selectionChanged, this, [this] { showSelection(); });
    overdue_.setSingleShot(true);
    overdue_.setInterval(250);
    connect(&runner, &Runner::started, &overdue_, qOverload<>(&QTimer::start));
    connect(&overdue_, &QTimer::timeout, this, [this] {
        runs_->showAnswer();
        if (shown() != board_.selected())
            showSelection(true);
    });
    // A live run takes its row from the last, so the selection does not change.
    const auto showIfNew = [this](const RunPtr& run) {
        if (run->live && run != board_.current())
            showSelection();
    };
    connect(&runner, &Runner::progressed, this, showIfNew);
    connect(&runner, &Runner::finished, this, showIfNew);
    connect(&runner, &Runner::finished, this, [this](const RunPtr& run) {
        shipments_->setRun(board_.current());
        if (!run->varied.empty())
            showSweep();
    });
    connect(&runner.list(), &RunList::rowsRemoved, this, &Results::showSweep);
    connect(&board_, &RunBoard::hovered, shipments_, &ShipmentsPanel::setHighlight);
    connect(shipments_, &ShipmentsPanel::hovered, &board_, &RunBoard::hovered);
    showSweep();
}

QList<QAction*> Results::runExports() const
{
    return shipments_->exports() + board_.exports().first(3);
}

QList<QAction*> Results::plotExports() const
{
    return board_.exports().mid(3) << sweep_->exportCommand();
}

void Results::setProblem(const ReadyProblemPtr& problem, bool runFollows)
{
    const Measure* before = problem_ ? &problem_->problem().source : nullptr;
    const bool isAlike = before && problem && before->dimension == problem->problem().source.dimension &&
                         before->layout == problem->problem().source.layout;
    problem_ = problem;
    // Row numbers are no places, and the room is better spent on the rest.
    const bool hasPlaces = !problem || !problem->setup.formulation.costs ||
                           !problem->setup.source->numbered || !problem->setup.target->numbered;
    if (std::exchange(hasPlaces_, hasPlaces) != hasPlaces)
        board_.geometry()->setVisible(hasPlaces);
    if (!runFollows || !isAlike || !board_.current()) {
        runs_->select({});
        showSelection();
    }
    showSweep();
}

std::vector<RunPtr> Results::shown() const
{
    std::vector<RunPtr> runs = runs_->selected();
    // A live run may be an edit behind the form.
    std::erase_if(runs, [this](const RunPtr& run) {
        return !run->live && !(problem_ && run->problem->setup.hasDataOf(problem_->setup));
    });
    return runs;
}

void Results::showSelection(bool atOnce)
{
    if (const auto runs = shown(); runs.empty())
        board_.show(problem_);
    else if (atOnce || !runs.front()->live || !runs.front()->plan.empty() ||
             runs.front()->state == Run::State::Failed)
        board_.show(runs);
    const RunPtr& current = board_.current();
    shipments_->setRun(current);
    if (current) {
        // An exact run has no curve worth watching, and who ships what is why points have names.
        const Problem& problem = current->problem->problem();
        const bool isNamed = !problem.source.labels.empty() || !problem.target.labels.empty();
        besidePlan_->suggest(isNamed && current->options.method == "exact" ? static_cast<Panel*>(shipments_)
                                                                           : board_.convergence());
    }
    emit selectionChanged();
}

void Results::showSweep()
{
    std::vector<RunPtr> runs = runner_.list().runs();
    std::erase_if(runs, [this](const RunPtr& run) {
        return !problem_ || !run->problem->setup.hasDataOf(problem_->setup);
    });
    besidePlan_->setOffered(sweep_, sweep_->setRuns(std::move(runs)));
}

} // namespace otlab
