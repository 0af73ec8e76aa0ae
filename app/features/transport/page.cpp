#include "features/transport/page.h"

#include "widgets/forms/method_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/plots/geometry_panel.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/inputs/input_picker.h"
#include "window/runs/runs_panel.h"

#include <QCheckBox>
#include <QToolButton>
#include <ranges>

namespace otlab {

TransportPage::TransportPage(Saver& saver)
    : Page("Transport", saver), setup_(saver), methodForm_(new MethodForm), live_(new QCheckBox("Live")),
      stopForm_(new StopForm), runNotice_(new Notice), results_(runner_, saver)
{
    offerUndo();
    Sidebar* sidebar = makeSidebar();
    makeCommands();
    makeRunCommands();
    layOut(sidebar, results_.widget());
    showKind();
    connectForm();
    connectResults();
}

Sidebar* TransportPage::makeSidebar()
{
    QAction* swap = addCommand(Menu::Edit, "S&wap source and target", [this] { setup_.swap(); }, {}, "swap");
    live_->setAccessibleName("Live");
    live_->setToolTip(plainToolTip(
        "Solves again at once after any change, in place of the last such run. Weights get sliders, and the data can be edited in Geometry."));
    auto* sidebar = new Sidebar;
    setup_.addTo(*sidebar, makeToolButton(swap));
    sidebar->addHeading("Method", live_);
    sidebar->add(methodForm_);
    sidebar->addHeading("Stop when");
    sidebar->add(stopForm_);
    sidebar->addToFooter(runNotice_);
    sidebar->addToFooter(makeRunControls(
        "Run", runner_.pacer(), [this] { return run(); }, [this] { runner_.stop(); },
        [this] { return runner_.active() != nullptr; }));
    return sidebar;
}

void TransportPage::connectForm()
{
    const auto changed = [this] {
        if (subject() != examplesSubject_)
            dropHint();
        if (live_->isChecked() || method_ == Method::Unchosen)
            solveLive();
        emit edited();
    };
    connect(&setup_, &SetupEditor::kindChanged, this, &TransportPage::showKind);
    connect(&setup_, &SetupEditor::busyChanged, this, &TransportPage::queueIfReady);
    connect(&setup_, &SetupEditor::opened, this, &Page::opened);
    connect(&setup_, &SetupEditor::replacing, this, &TransportPage::keepSetup);
    connect(&setup_, &SetupEditor::replacing, this, &TransportPage::dropHint);
    connect(&setup_, &SetupEditor::reloading, this, &TransportPage::keepRunsBeforeReload);
    connect(&setup_, &SetupEditor::inputChosen, this, &TransportPage::leaveExample);
    connect(&setup_, &SetupEditor::settled, this, [this] {
        runNotice_->clear();
        results_.setProblem(setup_.problem(), waiting_ != nullptr);
        if (const auto runs = std::exchange(toSelect_, {});
            !runs.empty() && setup_.problem() &&
            runs.front()->problem->setup.hasDataOf(setup_.problem()->setup))
            results_.runs().select(runs);
    });
    connect(&setup_, &SetupEditor::edited, this, changed);
    connect(methodForm_, &MethodForm::changed, this, [this] { method_ = Method::Chosen; });
    connect(methodForm_, &MethodForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, changed);
    connect(live_, &QCheckBox::toggled, this, [this](bool live) {
        setup_.setSliders(live);
        methodForm_->setSliders(live);
        results_.board().geometry()->setEditable(live);
    });
    connect(live_, &QCheckBox::clicked, this, [this](bool live) {
        if (live && !results_.board().current())
            solveLive();
    });
}

void TransportPage::connectResults()
{
    connect(&results_, &Results::selectionChanged, this, &TransportPage::showStatus);
    connect(&results_, &Results::selectionChanged, this, [this] {
        if (const RunPtr offered = offered_.lock(); offered && offered != results_.board().current()) {
            offered_.reset();
            runNotice_->clear();
        }
    });
    connect(&runner_, &Runner::ticked, this, &TransportPage::showStatus);
    connect(&runner_, &Runner::progressed, this, &TransportPage::showStatus);
    connect(&runner_, &Runner::busyChanged, this, &TransportPage::showStatus);
    connect(this, &Page::statusChanged, this, [this] { runner_.list().setPaused(runner_.pacer().paused()); });
    connect(&runner_, &Runner::finished, this, [this](const RunPtr& run) {
        if (run->state == Run::State::Failed)
            runNotice_->complain(run->error);
        else if (run->live && method_ == Method::Unchosen)
            offerToWatch(run);
        if (run->live && !showsOnlyItsWelcome())
            emit adjusted();
    });
    connect(&runner_.list(), &RunList::edited, this, &Page::edited);
    connect(results_.board().convergence(), &ConvergencePanel::viewChosen, this, &Page::adjusted);
    connect(results_.board().geometry(), &GeometryPanel::edited, this, &TransportPage::edit);
    connect(&results_.runs(), &RunsPanel::removed, this, [this](const std::vector<RunPtr>& runs) {
        keepSwap("remove", [this, runs, gone = true]() mutable {
            std::exchange(gone, !gone) ? runner_.list().undoRemove() : runner_.list().remove(runs);
            if (!gone && runs.front()->problem->setup.hasDataOf(currentSetup()))
                results_.runs().select({runs.front()});
        });
    });
    // The cards must describe the run that the plots do.
    connect(&results_.runs(), &RunsPanel::chosen, this, [this](const RunPtr& run) {
        if (run->problem->setup.hasDataOf(currentSetup()))
            return;
        keepLiveRun();
        keepSetup("change of problem");
        display({run->problem->setup, {run}});
    });
}

bool TransportPage::isEmpty() const
{
    const auto holdsNothing = [](const InputPicker& picker) { return !picker.input() && !picker.isUnread(); };
    return holdsNothing(setup_.source()) && holdsNothing(setup_.target()) && !setup_.busy();
}

bool TransportPage::hasWorkInHand() const
{
    return runner_.active() && !runner_.active()->live;
}

Setup TransportPage::currentSetup()
{
    return {setup_.source().input(), setup_.target().input(),
            lastValid(storedFormulation_, [this] { return setup_.formulation(); })};
}

void TransportPage::store(Workspace& workspace)
{
    if (!setup_.source().input() && !setup_.target().input() && runner_.list().runs().empty())
        return;
    std::vector<RunPtr> runs = snapshotOf(runner_.list().runs());
    std::erase_if(runs, [](const RunPtr& run) { return run->live && !run->result; });
    workspace.put(
        TransportState{currentSetup(),
                       lastValid(storedOptions_, [this] { return methodForm_->options(stopForm_->rules()); }),
                       results_.board().convergence()->plot()->view(), runs});
}

void TransportPage::restore(const Workspace& workspace)
{
    const TransportState state = workspace.get<TransportState>();
    waiting_ = {};
    live_->setChecked(false);
    storedFormulation_ = state.setup.formulation;
    storedOptions_ = state.options;
    setup_.setSetup(state.setup);
    setOptions(state.options, workspace.find<TransportState>() ? Method::Chosen : Method::Unchosen);
    results_.board().convergence()->setView(state.view);
    runner_.reset(state.runs);
    // The last run of the form's own problem is what the user was looking at.
    for (const RunPtr& run : std::views::reverse(state.runs)) {
        if (run->problem->setup == state.setup) {
            setup_.setProblem(run->problem);
            results_.runs().select({run});
            break;
        }
    }
}

void TransportPage::open(const QStringList& paths)
{
    setup_.open(paths);
}

void TransportPage::paste()
{
    setup_.paste();
}

void TransportPage::reload()
{
    setup_.reload();
}

bool TransportPage::takePair(const Setup& setup, const Options& options)
{
    if (!isEmpty())
        keepSetup("change of problem");
    dropHint();
    live_->setChecked(false);
    setup_.setSetup(setup);
    setOptions(options, options.method == "exact" ? Method::Unchosen : Method::Chosen);
    solveLive();
    emit edited();
    return true;
}

void TransportPage::keepSetup(const QString& cause)
{
    const auto now = [this] { return Shown{currentSetup(), results_.board().selected()}; };
    keepSwap(cause, [this, now, other = now()]() mutable { display(std::exchange(other, now())); });
}

void TransportPage::display(Shown shown)
{
    dropHint();
    waiting_ = {};
    const bool wasSolved = !shown.selected.empty() && shown.selected.front()->live;
    std::erase_if(shown.selected, [this](const RunPtr& run) { return runner_.list().rowOf(run) < 0; });
    toSelect_ = shown.selected;
    if (!toSelect_.empty() && toSelect_.front()->problem->setup == shown.setup) {
        setup_.setProblem(shown.selected.front()->problem);
        return;
    }
    setup_.setSetup(shown.setup);
    if (shown.selected.empty() && (wasSolved || live_->isChecked() || method_ == Method::Unchosen))
        solveLive();
}

/// An answer to the user's own files stays in the list when the form turns to other data, to compare with.
void TransportPage::keepLiveRun()
{
    const RunPtr live = runner_.liveRun();
    if (live && live->result && live->result->status != Status::Cancelled &&
        !live->problem->setup.source->path.isEmpty()) {
        live->live = false;
        runner_.list().touch(live);
    }
}

void TransportPage::keepRunsBeforeReload()
{
    keepLiveRun();
    runner_.dropLive();
    const Setup before = currentSetup();
    for (const RunPtr& run : runner_.list().runs())
        run->isBeforeReload |= run->problem->setup.hasDataOf(before);
    emit runner_.list().edited();
    solveLive();
}

QString TransportPage::subject()
{
    const Problem formulation = currentSetup().formulation;
    return toQt(describe(formulation.kind).id + describe(formulation.metric).id + methodForm_->method().id);
}

/// An example's method is there to be watched. On their own files, people first want the answer.
void TransportPage::leaveExample()
{
    runner_.dropLive();
    dropHint();
    if (method_ != Method::OfExample)
        return;
    live_->setChecked(false);
    setOptions({.method = "exact"}, Method::Unchosen);
}

void TransportPage::edit(bool isSource, const Measure& measure, bool begins)
{
    if (begins)
        keepSetup("edit");
    const InputPtr& before = (isSource ? setup_.source() : setup_.target()).input();
    const QString mark = ", edited";
    setup_.setInput(isSource, generatedInput(measure, before->title().remove(mark) + mark));
}

void TransportPage::setOptions(const Options& options, Method whose)
{
    method_ = whose;
    methodForm_->setOptions(options);
    stopForm_->setRules(options.stop);
}

void TransportPage::showKind()
{
    methodForm_->offer(setup_.kind());
    stopForm_->setOffersKkt(describe(setup_.kind()).hasKkt);
}

bool TransportPage::run()
{
    return queue([](const ReadyProblemPtr& problem, const Options& options) {
        return std::vector{std::make_shared<Run>(problem, options)};
    });
}

void TransportPage::solveLive(bool eased)
{
    waiting_ = [this, eased](const ReadyProblemPtr& problem, const Options& options) {
        const auto run = std::make_shared<Run>(problem, options);
        run->live = true;
        run->eased = eased && options.method != "exact";
        if (const RunPtr& last = results_.board().current(); last && last->result && !eased)
            run->start = std::make_shared<Result>(*last->result);
        return std::vector{run};
    };
    waitsQuietly_ = true;
    queueIfReady();
}

void TransportPage::offerToWatch(const RunPtr& run)
{
    const Kind kind = run->problem->problem().kind;
    const MethodInfo& info = method(kind == Kind::Unbalanced  ? "ibpuot"
                                    : kind == Kind::Quadratic ? "v-ibpgm"
                                                              : "ipot");
    const Setup& setup = run->problem->setup;
    if (!run->result || run->result->status != Status::Converged || run->options.method != "exact" ||
        setup.source->isShrunk() || setup.target->isShrunk() || run != results_.board().current())
        return;
    offered_ = run;
    runNotice_->inform("This is the exact answer.", "Watch " + toQt(info.title) + " find it",
                       [this, id = info.id] {
                           setOptions({.method = id}, Method::Chosen);
                           queue([](const ReadyProblemPtr& problem, const Options& options) {
                               const auto watched = std::make_shared<Run>(problem, options);
                               watched->eased = true;
                               return std::vector{watched};
                           });
                       });
}

bool TransportPage::queue(const Planner& plan)
{
    setup_.commit();
    waiting_ = plan;
    waitsQuietly_ = false;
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
        const ReadyProblemPtr problem = setup_.problem();
        if (!problem && waitsQuietly_)
            return;
        if (!problem)
            throw InputError(setup_.source().input() && setup_.target().input()
                                 ? "The problem cannot be solved as it stands; see the message above"
                                 : "Choose a source and a target first");
        submit(plan(problem, methodForm_->options(stopForm_->rules())));
    } catch (const std::exception& error) {
        if (const RunPtr& last = results_.board().current(); last && last->problem != setup_.problem())
            results_.setProblem(setup_.problem(), false); // no run follows after all
        runNotice_->complain(messageOf(error));
    }
}

/// Runs that are asked for keep a finished live run beside them, unless one of them repeats it.
void TransportPage::submit(const std::vector<RunPtr>& runs)
{
    if (runs.empty())
        return;
    const Setup& setup = runs.front()->problem->setup;
    if (const RunPtr live = runner_.liveRun(); live && !runs.front()->live) {
        const bool isKept = live->result && live->result->status != Status::Cancelled &&
                            live->problem->setup.hasDataOf(setup) &&
                            std::ranges::none_of(runs, [&](const RunPtr& run) { return run->covers(*live); });
        live->live = !isKept;
        runner_.dropLive();
    }
    const auto& listed = runner_.list().runs();
    const auto first = std::ranges::find_if(
        listed, [&](const RunPtr& run) { return !run->live && run->problem->setup.hasDataOf(setup); });
    for (const RunPtr& run : runs)
        run->name +=
            first == listed.end() ? QString() : formulationUnlike(*run, (*first)->problem->setup.formulation);
    for (const RunPtr& run : runs)
        run->isBeforeReload = setup_.holdsOutdatedData();
    if (runs.front()->live)
        runner_.follow(runs.front());
    else
        runner_.enqueue(runs);
}

void TransportPage::showStatus()
{
    if (runner_.active())
        setStatus(runner_.status(), runner_.progress());
    else if (const RunPtr& current = results_.board().current())
        setStatus(statusLine(*current));
    else
        setStatus(setup_.problem() ? "Ready. Press Run, or drop two files here."
                                   : "A run needs a source and a target that fit together.");
}

} // namespace otlab
