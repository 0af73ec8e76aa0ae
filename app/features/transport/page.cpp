#include "features/transport/page.h"

#include "core/inputs/examples.h"
#include "core/runs/run_summary.h"
#include "core/runs/sweep.h"
#include "features/transport/model/command_line.h"
#include "features/transport/shipments_panel.h"
#include "features/transport/sweep_dialog.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/plots/geometry_panel.h"
#include "widgets/sidebar.h"
#include "window/dialogs.h"
#include "window/inputs/input_picker.h"
#include "window/runs/runs_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QMenu>
#include <QToolButton>
#include <ranges>

namespace otlab {

TransportPage::TransportPage(Saver& saver)
    : Page("Transport", saver), setup_(saver), methodForm_(new MethodForm), stopForm_(new StopForm),
      runNotice_(new Notice), board_(runner_, saver, RunBoard::Geometry::With), runs_(new RunsPanel(runner_)),
      shipments_(new ShipmentsPanel(saver)), besidePlan_(new PanelStack({board_.convergence(), shipments_}))
{
    Sidebar* sidebar = makeSidebar();
    makeCommands();
    layOut(sidebar, makeSplitter("transport", Qt::Vertical,
                                 {makeSplitter("transportTop", Qt::Horizontal, {besidePlan_, board_.plans()}),
                                  makeSplitter("transportBottom", Qt::Horizontal, {board_.geometry(), runs_},
                                               {9, 11})},
                                 {3, 2}));
    showKind();
    connectRunner();

    connect(&setup_, &SetupEditor::kindChanged, this, &TransportPage::showKind);
    connect(&setup_, &SetupEditor::busyChanged, this, &TransportPage::queueIfReady);
    connect(&setup_, &SetupEditor::opened, this, &Page::opened);
    connect(&setup_, &SetupEditor::settled, this, [this] {
        runNotice_->clear();
        runs_->select(nullptr);
        showSelection();
    });
    connect(&setup_, &SetupEditor::edited, this, &Page::edited);
    connect(&setup_, &SetupEditor::edited, this, &TransportPage::leaveExampleMethod);
    connect(methodForm_, &MethodForm::changed, this, &Page::edited);
    connect(methodForm_, &MethodForm::changed, this, [this] { methodIsExamples_ = false; });
    connect(stopForm_, &StopForm::changed, this, &Page::edited);
}

Sidebar* TransportPage::makeSidebar()
{
    QAction* swap = addCommand(Menu::Edit, "S&wap source and target", [this] { setup_.swap(); }, {}, "swap");
    auto* sidebar = new Sidebar;
    setup_.addTo(*sidebar, makeToolButton(swap));
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->addHeading("Stop when");
    sidebar->add(stopForm_);
    sidebar->addToFooter(runNotice_);
    sidebar->addToFooter(makeRunControls(
        "Run", runner_.pacer(), [this] { return run(); }, [this] { runner_.stop(); },
        [this] { return runner_.active() != nullptr; }));
    return sidebar;
}

void TransportPage::makeCommands()
{
    addCommand(Menu::Open, "Open &source…", [this] { setup_.source().browse(); }, QKeySequence::Open);
    addCommand(Menu::Open, "Open &target…", [this] { setup_.target().browse(); }, Qt::CTRL | Qt::Key_T);
    addCommands(Menu::Export, shipments_->exports() + board_.exports());
    addCommand(Menu::Export, "Table of &runs…", [this] {
        const std::vector<RunPtr> copies = snapshotOf(runner_.list().runs());
        if (const QString path = ask::fileToSave(this, "Export the runs", "exports", "summary", {"csv"});
            !path.isEmpty())
            saver().save(path, [=](const auto& /*quick*/) { writeSummary(path, copies); });
    });

    addCommands(Menu::Edit, {runs_->undoCommand()});
    addCommand(Menu::Edit, "&Draw the source…", [this] { setup_.source().draw(); });
    addCommand(Menu::Edit, "Draw the &target…", [this] { setup_.target().draw(); });
    addCommand(
        Menu::Edit, "Copy the form as a &command", [this] { copyCommand(); },
        Qt::CTRL | Qt::SHIFT | Qt::Key_C);
    runs_->addRunCommand("&Load into the form", [this](const RunPtr& run) {
        setup_.setProblem(run->problem);
        setOptions(run->options);
        runs_->select(run);
        emit edited();
    });
    runs_->addRunCommand("Copy this run as a &command", [](const RunPtr& run) {
        QApplication::clipboard()->setText(solveCommand(run->problem->setup, run->options));
    });
    runs_->menu()->addMenu("&Export")->addActions(shipments_->exports() + board_.exports().first(3));

    QAction* compare = addCommand(
        Menu::Run, "&Compare all methods",
        [this] {
            queue([this](const ReadyProblemPtr& problem, const Options& options) {
                // Slow methods must not hold up the rest, and a log axis shows the quick ones too.
                StopRules rules = options.stop;
                rules.seconds = rules.seconds.value_or(10);
                ConvergencePlot::View view = board_.convergence()->plot()->view();
                view.logX = true;
                board_.convergence()->setView(view);
                return allMethods(problem, rules);
            });
        },
        Qt::CTRL | Qt::SHIFT | Qt::Key_R, "compare");
    QAction* sweep = addCommand(
        Menu::Run, "S&weep a parameter…",
        [this] {
            queue([this](const ReadyProblemPtr& problem, const Options& options) {
                return askForSweep(this, problem, options);
            });
        },
        {}, "sweep");
    runs_->addControl(makeToolButton(compare), 0);
    runs_->addControl(makeToolButton(sweep), 1);

    for (const Example& known : examples()) {
        addExample(known.title, [this, known] {
            setup_.setSetup(known.setup());
            setOptions(known.options());
            methodIsExamples_ = true;
        });
    }
}

void TransportPage::connectRunner()
{
    connect(runs_, &RunsPanel::selectionChanged, this, &TransportPage::showSelection);
    connect(&runner_, &Runner::progressed, this, &TransportPage::showStatus);
    connect(&runner_, &Runner::busyChanged, this, &TransportPage::showStatus);
    connect(&runner_, &Runner::finished, this, [this](const RunPtr& run) {
        if (run->state == Run::State::Failed)
            runNotice_->complain(run->error);
        shipments_->setRun(board_.current());
    });
    connect(board_.convergence(), &ConvergencePanel::viewChosen, this, &Page::adjusted);
    connect(&runner_.list(), &RunList::edited, this, &Page::edited);
}

bool TransportPage::isEmpty() const
{
    return !setup_.source().input() && !setup_.target().input() && !setup_.busy();
}

void TransportPage::store(Workspace& workspace)
{
    if (!setup_.source().input() && !setup_.target().input())
        return;
    workspace.put(
        TransportState{{setup_.source().input(), setup_.target().input(),
                        lastValid(storedFormulation_, [this] { return setup_.formulation(); })},
                       lastValid(storedOptions_, [this] { return methodForm_->options(stopForm_->rules()); }),
                       board_.convergence()->plot()->view(),
                       snapshotOf(runner_.list().runs())});
}

void TransportPage::restore(const Workspace& workspace)
{
    const TransportState state = workspace.get<TransportState>();
    waiting_ = {};
    storedFormulation_ = state.setup.formulation;
    storedOptions_ = state.options;
    setup_.setSetup(state.setup);
    setOptions(state.options);
    board_.convergence()->setView(state.view);
    runner_.reset(state.runs);
    // The last run of the form's own problem is what the user was looking at.
    for (const RunPtr& run : std::views::reverse(state.runs)) {
        if (run->problem->setup == state.setup) {
            setup_.setProblem(run->problem);
            runs_->select(run);
            break;
        }
    }
}

void TransportPage::open(const QStringList& paths)
{
    setup_.open(paths);
}

void TransportPage::paste(const QMimeData& clipboard)
{
    setup_.paste(clipboard);
}

void TransportPage::reload()
{
    setup_.reload();
}

bool TransportPage::takePair(const Setup& setup, const Options& options)
{
    setup_.setSetup(setup);
    setOptions(options);
    emit edited();
    run();
    return true;
}

/// An example's method is there to be watched. On their own files, people first want the answer.
void TransportPage::leaveExampleMethod()
{
    const auto isOwn = [](const InputPicker& side) {
        return side.input() && side.input()->example.isEmpty();
    };
    if (methodIsExamples_ && isOwn(setup_.source()) && isOwn(setup_.target()))
        setOptions({.method = "exact"});
}

bool TransportPage::run()
{
    return queue([](const ReadyProblemPtr& problem, const Options& options) {
        return std::vector{std::make_shared<Run>(problem, options)};
    });
}

void TransportPage::setOptions(const Options& options)
{
    methodIsExamples_ = false;
    methodForm_->setOptions(options);
    stopForm_->setRules(options.stop);
}

void TransportPage::showKind()
{
    methodForm_->offer(setup_.kind());
    stopForm_->setOffersKkt(describe(setup_.kind()).hasKkt);
}

bool TransportPage::queue(const Planner& plan)
{
    setup_.commit();
    waiting_ = plan;
    queueIfReady();
    return waiting_ || runner_.active();
}

void TransportPage::queueIfReady()
{
    if (!waiting_ || setup_.busy())
        return;
    const Planner plan = std::exchange(waiting_, {});
    runNotice_->clear();
    try {
        if (!setup_.problem())
            throw InputError(setup_.source().input() && setup_.target().input()
                                 ? "The problem cannot be solved as it stands; see the message above"
                                 : "Choose a source and a target first");
        const ReadyProblemPtr problem = setup_.problem();
        const auto runs = plan(problem, methodForm_->options(stopForm_->rules()));
        // Curves of other data would only mislead. Their rows stay, and can be checked again.
        for (const RunPtr& earlier : runs.empty() ? runs : runner_.list().runs()) {
            const Setup& setup = earlier->problem->setup;
            earlier->visible &=
                setup.source == problem->setup.source && setup.target == problem->setup.target;
            runner_.list().touch(earlier);
        }
        const auto& listed = runner_.list().runs();
        if (const auto first = std::ranges::find_if(listed, &Run::visible); first != listed.end()) {
            for (const RunPtr& run : runs)
                run->name += formulationUnlike(*run, (*first)->problem->setup.formulation);
        }
        runner_.enqueue(runs);
    } catch (const std::exception& error) {
        runNotice_->complain(messageOf(error));
    }
}

void TransportPage::showSelection()
{
    if (const auto selected = runs_->selected(); !selected.empty())
        board_.show(selected);
    else
        board_.show(setup_.problem());
    const RunPtr& current = board_.current();
    shipments_->setRun(current);
    if (current) {
        // An exact run has no curve worth watching, and who ships what is why points have names.
        const Problem& problem = current->problem->problem();
        const bool isNamed = !problem.source.labels.empty() || !problem.target.labels.empty();
        besidePlan_->suggest(isNamed && current->options.method == "exact" ? static_cast<Panel*>(shipments_)
                                                                           : board_.convergence());
    }
    showStatus();
}

void TransportPage::showStatus()
{
    if (runner_.active())
        setStatus(statusLine(*runner_.active()), runner_.progress());
    else if (board_.current())
        setStatus(statusLine(*board_.current()));
    else
        setStatus(setup_.problem() ? "Ready. Press Run, or drop two files here."
                                   : "A run needs a source and a target that fit together.");
}

void TransportPage::copyCommand()
{
    try {
        if (!setup_.problem())
            throw InputError("There is no problem to make a command of yet");
        const QString command =
            solveCommand(setup_.problem()->setup, methodForm_->options(stopForm_->rules()));
        QApplication::clipboard()->setText(command);
        setStatus("Copied: " + command);
        if (!isRepeatable(setup_.problem()->setup))
            runNotice_->inform(
                "An input is in no file. Use Save as in its menu, under the name that the command gives it.");
    } catch (const std::exception& error) {
        runNotice_->complain(messageOf(error));
    }
}

} // namespace otlab
