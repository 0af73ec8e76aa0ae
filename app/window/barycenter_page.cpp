#include "window/barycenter_page.h"

#include "figures/barycenter_scenes.h"
#include "io/measure_writer.h"
#include "io/result_writer.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/problem_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/input_picker.h"
#include "window/plot_export.h"
#include "window/scene_panel.h"
#include "window/weighted_inputs.h"
#include "workspace/examples.h"
#include "workspace/run_status.h"

#include <QAction>
#include <QToolButton>

namespace otlab {

BarycenterPage::BarycenterPage(Saver& saver)
    : Page("Barycenter", saver), inputs_(new WeightedInputs(saver)), problemForm_(new ProblemForm),
      methodForm_(new MethodForm), stopForm_(new StopForm), notice_(new Notice),
      result_(new ScenePanel("Barycenter",
                             "It takes two or more histograms on the same positions, or images of one size.",
                             saver)),
      given_(new ScenePanel("Inputs", "They appear here.", saver)), convergence_(new ConvergencePanel),
      solving_([this](const auto& update) { take(update); }, Priority::Frames)
{
    problemForm_->offerMetricsOnly();
    methodForm_->offer(barycenterMethods());
    stopForm_->setOffersKkt(false);
    convergence_->offerCertificateOnly();
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar, makeSplitter("barycenter", Qt::Horizontal,
                                 {result_, makeSplitter("barycenterSide", Qt::Vertical,
                                                        {convergence_, given_}, {3, 2})}));
    makeCommands();

    const auto changed = [this] {
        solve();
        emit edited();
    };
    connect(inputs_, &WeightedInputs::inputsChanged, this, &BarycenterPage::userChangedInputs);
    connect(inputs_, &WeightedInputs::inputsChanged, this, changed);
    connect(inputs_, &WeightedInputs::weightsChanged, this, &BarycenterPage::followWeights);
    connect(problemForm_, &ProblemForm::changed, this, changed);
    connect(methodForm_, &MethodForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, [this] { examplesRules_ = false; });
    connect(convergence_, &ConvergencePanel::viewChosen, this, &Page::adjusted);
    grace_.setSingleShot(true);
    grace_.setInterval(150);
    connect(&grace_, &QTimer::timeout, this, [this] {
        if (state_.weights != inputs_->weights())
            followWeights();
    });
    connect(inputs_, &WeightedInputs::opened, this, &Page::opened);
    connect(inputs_, &WeightedInputs::loadingChanged, this, [this] {
        if (solveOwed_)
            solve();
    });
    connect(&solving_.job(), &Job::failed, this, [this](const QString& message) {
        notice_->complain(message);
        showProgress();
    });
    showProgress();
}

Sidebar* BarycenterPage::makeSidebar()
{
    QAction* add = addCommand(
        Menu::Open, "A&dd inputs…",
        [this] {
            for (const QString& path :
                 ask::filesToOpen(this, "Add histograms or images", "data", ask::dataFilter()))
                open({path});
        },
        QKeySequence::Open, "add");
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Inputs and weights", makeToolButton(add));
    sidebar->add(inputs_);
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->addFold("Cost", problemForm_);
    sidebar->addFold("Stop when", stopForm_);
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(makeRunControls(
        "Run", solving_.pacer(), [this] { return solve(); }, [this] { solving_.job().stop(); },
        [this] { return solving_.running(); }));
    return sidebar;
}

void BarycenterPage::makeCommands()
{
    offerUndo();
    const auto exportAnswer = [this](bool history) {
        const BarycenterState state = state_;
        if (!state.answer)
            return;
        const Measure measure = state.measureOf(state.answer->masses);
        const QString path = ask::fileToSave(this, "Export", "exports", history ? "history" : "barycenter",
                                             history || measure.layout == Measure::Layout::Points
                                                 ? QStringList{"csv"}
                                                 : io::measureSuffixes(measure));
        if (path.isEmpty())
            return;
        saver().save(path, [=, records = state.answer->summary.history](const auto& /*quick*/) {
            history ? io::writeHistory(path, records) : io::writeMeasure(path, measure);
        });
    };
    needAnswer_ = {
        addCommand(
            Menu::Export, "&Barycenter…", [=] { exportAnswer(false); }, Qt::CTRL | Qt::Key_E, "save"),
        addCommand(Menu::Export, "&History…", [=] { exportAnswer(true); })};
    result_->addControl(makeToolButton(needAnswer_[0]), 0);
    addCommands(Menu::Export, {result_->exportCommand(),
                               addPlotCommands(convergence_->menu(), convergence_->plot(), saver())});
    for (const Example& known : examples("barycenter")) {
        addExample(known.title, [this, known] {
            example_ = known.inputs();
            setState({.inputs = example_, .options = known.options()});
            examplesRules_ = true;
        });
    }
}

bool BarycenterPage::isEmpty() const
{
    return !inputs_->loading() && std::ranges::all_of(inputs_->inputs(), std::logical_not());
}

void BarycenterPage::store(Workspace& workspace)
{
    if (isEmpty())
        return;
    workspace.barycenter = state_;
    workspace.barycenter->inputs = inputs_->inputs();
    workspace.barycenter->weights = inputs_->weights();
    workspace.barycenter->view = convergence_->plot()->view();
    if (workspace.barycenter->inputs != state_.inputs || workspace.barycenter->weights != state_.weights)
        workspace.barycenter->answer.reset();
}

void BarycenterPage::restore(const Workspace& workspace)
{
    setState(workspace.barycenter.value_or(BarycenterState()));
}

void BarycenterPage::setState(const BarycenterState& state)
{
    solving_.abandon();
    state_ = state;
    examplesRules_ = false;
    grace_.stop();
    inputs_->setInputs(state.inputs, state.weights);
    state_.weights = inputs_->weights();
    problemForm_->setTerms({.metric = state.terms.metric, .absolute = state.terms.absolute, .parameters = state.terms.parameters});
    methodForm_->setOptions(state.options);
    stopForm_->setRules(state.options.stop);
    convergence_->setView(state.view);
    inputsChanged();
    if (state.answer)
        finish(*state.answer);
    else
        solve();
}

/// Files replace the example, and otherwise join what is there.
void BarycenterPage::makeRoomForOwnData()
{
    if (inputs_->inputs() != example_)
        return;
    inputs_->setInputs({});
    inputsChanged();
    solve();
}

void BarycenterPage::open(const QStringList& paths)
{
    makeRoomForOwnData();
    for (const QString& path : paths)
        inputs_->vacancy()->open(path);
}

void BarycenterPage::paste(const QMimeData& clipboard)
{
    makeRoomForOwnData();
    inputs_->vacancy()->paste(clipboard);
}

void BarycenterPage::reload()
{
    inputs_->reload();
}

void BarycenterPage::userChangedInputs()
{
    const std::vector<InputPtr> inputs = inputs_->inputs();
    const auto isGone = [&](const InputPtr& input) {
        return input && std::ranges::count(inputs, input) == 0;
    };
    if (std::ranges::any_of(state_.inputs, isGone))
        keepForUndo("change of inputs", {.barycenter = state_});
    // An example's loose tolerance suits any image, and nothing else.
    const auto isOwnTable = [this](const InputPtr& input) {
        return input && std::ranges::count(example_, input) == 0 &&
               input->measure.layout != Measure::Layout::Grid;
    };
    if (std::ranges::any_of(inputs, isOwnTable) && std::exchange(examplesRules_, false))
        stopForm_->setRules({});
    inputsChanged();
}

void BarycenterPage::inputsChanged()
{
    readingOwed_ = true;
    notice_->clear();
    given_->plot()->setScene(inputsScene(inputs_->inputs()), false);
    result_->plot()->setScene({}, false);
}

/// During a drag, each solve gets a moment to sharpen before it is shown and the next begins.
/// Otherwise only the first blur of each would ever be seen.
void BarycenterPage::followWeights()
{
    emit edited();
    if (grace_.isActive() && solving_.running())
        return;
    showMasses(std::exchange(withheld_, {}));
    if (solve() && !solving_.pacer().holds())
        grace_.start();
}

bool BarycenterPage::solve()
{
    grace_.stop();
    withheld_.clear();
    solving_.abandon();
    state_.answer.reset();
    history_.clear();
    iteration_ = 0;
    notice_->clear();
    solveOwed_ = inputs_->loading();
    try {
        if (!solveOwed_ && std::exchange(readingOwed_, false))
            inputs_->readTogether();
        state_.inputs = inputs_->inputs();
        state_.weights = inputs_->weights();
        state_.terms = problemForm_->terms();
        state_.options = methodForm_->options(stopForm_->rules());
        if (!solveOwed_ && std::ssize(state_.inputs) - std::ranges::count(state_.inputs, nullptr) >= 2) {
            solving_.start([this, state = state_](const auto& observer, const std::stop_token& stop) {
                const BarycenterResult result = barycenter(state.problem(), state.options, observer, stop);
                return [this, answer = BarycenterState::Answer{static_cast<const Summary&>(result),
                                                               result.barycenter.weights}] {
                    finish(answer);
                    if (!showsOnlyItsWelcome())
                        emit adjusted();
                };
            });
        }
    } catch (const std::runtime_error& error) {
        readingOwed_ = true;
        notice_->complain(messageOf(error));
    }
    showProgress();
    return solving_.running();
}

void BarycenterPage::take(const Feed<Masses>::Update& update)
{
    iteration_ = update.iteration;
    history_.insert(history_.end(), update.records.begin(), update.records.end());
    if (update.snapshot && grace_.isActive())
        withheld_ = *update.snapshot;
    else if (update.snapshot)
        showMasses(*update.snapshot);
    showProgress();
}

void BarycenterPage::finish(const BarycenterState::Answer& answer)
{
    solving_.pacer().setPaused(false);
    state_.answer = answer;
    history_ = answer.summary.history;
    iteration_ = answer.summary.last.iteration;
    withheld_.clear();
    showMasses(answer.masses);
    showProgress();
}

void BarycenterPage::showMasses(const Masses& masses)
{
    if (!masses.empty() && std::ranges::all_of(masses, [](double mass) { return std::isfinite(mass); }))
        result_->plot()->setScene(barycenterScene(state_.measureOf(masses), state_.inputs));
}

void BarycenterPage::showProgress()
{
    const QString name = titleOf(barycenterMethod(state_.options.method), state_.options.parameters);
    const Summary* summary = state_.answer ? &state_.answer->summary : nullptr;
    // The last curve stays until the next has begun, so that nothing flickers.
    if (!history_.empty() || !solving_.running())
        convergence_->plot()->setCurves({{name, 2, history_}});
    for (QAction* action : needAnswer_)
        action->setEnabled(summary != nullptr);
    result_->setSubtitle(summary              ? name + ", " + toQt(otlab::name(summary->status))
                         : solving_.running() ? name
                                              : QString());
    if (summary)
        setStatus(statusLine(name, iteration_, summary->last, summary));
    else if (solving_.running())
        setStatus(statusLine(name, iteration_,
                             history_.empty() ? std::nullopt : std::optional(history_.back()), nullptr),
                  progressOf(history_, iteration_, state_.options.stop));
    else
        setStatus("A barycenter needs two or more inputs that fit together.");
}

} // namespace otlab
