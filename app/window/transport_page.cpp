#include "window/transport_page.h"

#include "widgets/forms/method_form.h"
#include "widgets/forms/problem_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/plots/geometry_panel.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/input_picker.h"
#include "window/runs_panel.h"
#include "window/sweep_dialog.h"
#include "workspace/command_line.h"
#include "workspace/examples.h"
#include "workspace/run_summary.h"
#include "workspace/sweep.h"

#include <QApplication>
#include <QClipboard>
#include <QMenu>
#include <QToolButton>
#include <ranges>

namespace otlab {

TransportPage::TransportPage(Saver& saver)
    : Page("Transport", saver), source_(new InputPicker("Source", Theme::current().source, saver)),
      target_(new InputPicker("Target", Theme::current().target, saver)), problemForm_(new ProblemForm),
      methodForm_(new MethodForm), stopForm_(new StopForm), problemNotice_(new Notice),
      runNotice_(new Notice), board_(runner_, saver, RunBoard::Geometry::With), runs_(new RunsPanel(runner_))
{
    Sidebar* sidebar = makeSidebar();
    makeCommands();
    layOut(
        sidebar,
        makeSplitter("transport", Qt::Vertical,
                     {makeSplitter("transportTop", Qt::Horizontal, {board_.convergence(), board_.plans()}),
                      makeSplitter("transportBottom", Qt::Horizontal, {board_.geometry(), runs_}, {9, 11})},
                     {3, 2}));
    showKind();
    connectRunner();

    source_->setPartner(target_);
    target_->setPartner(source_);
    for (const InputPicker* picker : {source_, target_}) {
        connect(picker, &InputPicker::changed, this, &TransportPage::setupChanged);
        connect(picker, &InputPicker::changed, this, &Page::edited);
        connect(picker, &InputPicker::opened, this, &Page::opened);
        connect(picker, &InputPicker::loadingChanged, this, &TransportPage::queueIfReady);
    }
    connect(problemForm_, &ProblemForm::changed, this, &TransportPage::setupChanged);
    connect(problemForm_, &ProblemForm::changed, this, &Page::edited);
    connect(methodForm_, &MethodForm::changed, this, &Page::edited);
    connect(stopForm_, &StopForm::changed, this, &Page::edited);
    connect(problemForm_, &ProblemForm::costFileRequested, this,
            [this] { loadCostFile(ask::fileToOpen(this, "Open a cost matrix", "data", ask::dataFilter())); });
    connect(&preparing_, &Job::failed, this, [this] {
        runs_->select(nullptr);
        showSelection();
    });
    for (const Job* job : {&preparing_, &loadingCosts_}) {
        connect(job, &Job::failed, problemNotice_,
                [this](const QString& message) { problemNotice_->complain(message); });
        connect(job, &Job::busyChanged, this, &TransportPage::queueIfReady);
    }
}

Sidebar* TransportPage::makeSidebar()
{
    QAction* swap = addCommand(
        Menu::Edit, "S&wap source and target",
        [this] {
            if (!source_->input() || !target_->input())
                return;
            const InputPtr source = source_->input();
            source_->setInput(target_->input());
            target_->setInput(source);
            setupChanged();
            emit edited();
        },
        {}, "swap");
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Data", makeToolButton(swap));
    sidebar->add(source_);
    sidebar->add(target_);
    sidebar->addHeading("Problem");
    sidebar->add(problemForm_);
    sidebar->add(problemNotice_);
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->addHeading("Stop when");
    sidebar->add(stopForm_);
    sidebar->addToFooter(runNotice_);
    const auto run = [this] {
        return queue([](const CasePtr& problem, const Options& options) {
            return std::vector{std::make_shared<Run>(problem, options)};
        });
    };
    sidebar->addToFooter(makeRunControls(
        "Run", runner_.pacer(), run, [this] { runner_.stop(); },
        [this] { return runner_.active() != nullptr; }));
    return sidebar;
}

void TransportPage::makeCommands()
{
    addCommand(Menu::Open, "Open &source…", [this] { source_->browse(); }, QKeySequence::Open);
    addCommand(Menu::Open, "Open &target…", [this] { target_->browse(); }, Qt::CTRL | Qt::Key_T);
    addCommands(Menu::Export, board_.exports());
    addCommand(Menu::Export, "Table of &runs…", [this] {
        const std::vector<RunPtr> copies = snapshotOf(runner_.list().runs());
        if (const QString path = ask::fileToSave(this, "Export the runs", "exports", "summary", {"csv"});
            !path.isEmpty())
            saver().save(path, [=](const auto& /*quick*/) { writeSummary(path, copies); });
    });

    addCommands(Menu::Edit, {runs_->undoCommand()});
    addCommand(Menu::Edit, "&Draw the source…", [this] { source_->draw(); });
    addCommand(Menu::Edit, "Draw the &target…", [this] { target_->draw(); });
    addCommand(
        Menu::Edit, "Copy the form as a &command", [this] { copyCommand(); },
        Qt::CTRL | Qt::SHIFT | Qt::Key_C);
    runs_->addRunCommand("&Load into the form", [this](const RunPtr& run) {
        setSetup(run->problem->setup, run->options);
        adopt(run->problem);
        runs_->select(run);
        emit edited();
    });
    runs_->addRunCommand("Copy this run as a &command", [](const RunPtr& run) {
        QApplication::clipboard()->setText(solveCommand(run->problem->setup, run->options));
    });
    runs_->menu()->addMenu("&Export")->addActions(board_.exports().first(3));

    QAction* compare = addCommand(
        Menu::Run, "&Compare all methods",
        [this] {
            queue([this](const CasePtr& problem, const Options& options) {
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
            queue([this](const CasePtr& problem, const Options& options) {
                return askForSweep(this, problem, options);
            });
        },
        {}, "sweep");
    runs_->addControl(makeToolButton(compare), 0);
    runs_->addControl(makeToolButton(sweep), 1);

    for (const Example& known : examples()) {
        addExample(known.title, [this, known] {
            setSetup(known.setup(), known.options());
            setupChanged();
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
    });
    connect(board_.convergence(), &ConvergencePanel::viewChosen, this, &Page::adjusted);
    connect(&runner_.list(), &RunList::edited, this, &Page::edited);
}

bool TransportPage::isEmpty() const
{
    return !source_->input() && !target_->input() && !source_->loading() && !target_->loading();
}

void TransportPage::store(Workspace& workspace)
{
    if (!source_->input() && !target_->input())
        return;
    workspace.transport = {
        {source_->input(), target_->input(),
         lastValid(stored_.setup.terms, [this] { return problemForm_->terms(); })},
        lastValid(stored_.options, [this] { return methodForm_->options(stopForm_->rules()); }),
        board_.convergence()->plot()->view(),
        snapshotOf(runner_.list().runs())};
}

void TransportPage::restore(const Workspace& workspace)
{
    stored_ = workspace.transport.value_or(TransportState());
    waiting_ = {};
    loadingCosts_.abandon();
    runNotice_->clear();
    setSetup(stored_.setup, stored_.options);
    setupChanged();
    board_.convergence()->setView(stored_.view);
    runner_.reset(std::exchange(stored_.runs, {}));
    // The last run of the form's own problem is what the user was looking at.
    for (const RunPtr& run : std::views::reverse(runner_.list().runs())) {
        if (run->problem->setup == stored_.setup) {
            adopt(run->problem);
            runs_->select(run);
            break;
        }
    }
    stored_.setup.source = stored_.setup.target = nullptr;
}

/// Files and pastes that come one at a time fill the source and the target in turn.
InputPicker* TransportPage::nextPicker()
{
    for (InputPicker* picker : {source_, target_}) {
        if (picker->isAncestorOf(QApplication::focusWidget()) && !picker->loading())
            targetIsNext_ = picker == target_;
    }
    return std::exchange(targetIsNext_, !targetIsNext_) ? target_ : source_;
}

void TransportPage::open(const QStringList& paths)
{
    if (paths.size() == 1) {
        nextPicker()->open(paths[0]);
        return;
    }
    source_->open(paths[0]);
    target_->open(paths[1]);
    targetIsNext_ = false;
    loadCostFile(paths.value(2));
}

void TransportPage::paste(const QMimeData& clipboard)
{
    nextPicker()->paste(clipboard);
}

void TransportPage::reload()
{
    source_->reload();
    target_->reload();
    if (const auto costs = problemForm_->costs())
        loadCostFile(toQt(costs->name));
}

void TransportPage::loadCostFile(const QString& path)
{
    if (!path.isEmpty())
        loadingCosts_.start([this, path](const std::stop_token& stop) {
            return [this, costs = loadCosts(path, {}, stop)] { problemForm_->setCosts(costs); };
        });
}

void TransportPage::setSetup(const Setup& setup, const Options& options)
{
    source_->setInput(setup.source);
    target_->setInput(setup.target);
    problemForm_->setTerms(setup.terms);
    showKind();
    methodForm_->setOptions(options);
    stopForm_->setRules(options.stop);
}

void TransportPage::showKind()
{
    methodForm_->offer(problemForm_->kind());
    stopForm_->setOffersKkt(problemForm_->kind() == Kind::Plain);
}

void TransportPage::setupChanged()
{
    showKind();
    preparing_.abandon();
    problem_.reset();
    problemNotice_->clear();
    if (!source_->input() || !target_->input()) {
        showSelection();
        return;
    }
    try {
        preparing_.start([this, setup = Setup{source_->input(), target_->input(), problemForm_->terms()}](
                             const std::stop_token& /*quick*/) {
            return [this, problem = std::make_shared<const Case>(setup)] { adopt(problem); };
        });
    } catch (const UsageError& error) {
        problemNotice_->complain(messageOf(error));
    }
}

void TransportPage::adopt(const CasePtr& problem)
{
    preparing_.abandon();
    problem_ = problem;
    runNotice_->clear();
    problemNotice_->inform(totalsNote(problem->setup), "Solve as unbalanced instead?",
                           [this] { problemForm_->setKind(Kind::Unbalanced); });
    runs_->select(nullptr);
    showSelection();
}

bool TransportPage::queue(const Planner& plan)
{
    // A field that is being typed in has not told anyone yet.
    if (QWidget* focused = QApplication::focusWidget(); problemForm_->isAncestorOf(focused)) {
        focused->clearFocus();
        focused->setFocus();
    }
    waiting_ = plan;
    queueIfReady();
    return waiting_ || runner_.active();
}

void TransportPage::queueIfReady()
{
    if (!waiting_ || preparing_.busy() || loadingCosts_.busy() || source_->loading() || target_->loading())
        return;
    const Planner plan = std::exchange(waiting_, {});
    runNotice_->clear();
    try {
        if (!problem_)
            throw InputError(source_->input() && target_->input()
                                 ? "The problem cannot be solved as it stands; see the message above"
                                 : "Choose a source and a target first");
        const CasePtr problem = problem_;
        const auto runs = plan(problem, methodForm_->options(stopForm_->rules()));
        // Curves of other data would only mislead. Their rows stay, and can be checked again.
        for (const RunPtr& earlier : runs.empty() ? runs : runner_.list().runs()) {
            const Setup& setup = earlier->problem->setup;
            earlier->visible &=
                setup.source == problem->setup.source && setup.target == problem->setup.target;
            runner_.list().touch(earlier);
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
        board_.show(problem_);
    showStatus();
}

void TransportPage::showStatus()
{
    if (runner_.active())
        setStatus(statusLine(*runner_.active()), runner_.progress());
    else if (board_.current())
        setStatus(statusLine(*board_.current()));
    else
        setStatus(problem_ ? "Ready. Press Run, or drop two files here."
                           : "A run needs a source and a target that fit together.");
}

void TransportPage::copyCommand()
{
    try {
        if (!problem_)
            throw InputError("There is no problem to make a command of yet");
        const QString command = solveCommand(problem_->setup, methodForm_->options(stopForm_->rules()));
        QApplication::clipboard()->setText(command);
        setStatus("Copied: " + command);
        if (!isRepeatable(problem_->setup))
            runNotice_->inform(
                "An input is in no file. Use Save as in its menu, under the name that the command gives it.");
    } catch (const std::exception& error) {
        runNotice_->complain(messageOf(error));
    }
}

} // namespace otlab
