#include "features/barycenter/page.h"

#include "core/inputs/examples.h"
#include "core/inputs/notes.h"
#include "core/runs/run_status.h"
#include "features/barycenter/scenes.h"
#include "features/barycenter/weighted_inputs.h"
#include "io/measure_writer.h"
#include "io/result_writer.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/number_field.h"
#include "widgets/forms/problem_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/inputs/input_picker.h"
#include "window/plot_export.h"
#include "window/scene_panel.h"

#include <QAction>
#include <QFormLayout>
#include <QToolButton>

namespace otlab {

BarycenterPage::BarycenterPage(Saver& saver)
    : Page("Barycenter", saver), inputs_(new WeightedInputs(saver)), problemForm_(new ProblemForm),
      methodForm_(new MethodForm), stopForm_(new StopForm),
      bins_(new NumberField(
          "Shared bins",
          NumberField::wholeNumber(
              "Inputs on different positions are put on one set of bins, with so many along each axis.", 1,
              1e6, "as needed"))),
      notice_(new Notice),
      result_(new ScenePanel(
          "Barycenter", "It takes two or more histograms, sets of samples, or images of one size.", saver)),
      given_(new ScenePanel("Inputs", "They appear here.", saver)), convergence_(new ConvergencePanel)
{
    problemForm_->offerMetricsOnly();
    methodForm_->offer(barycenterMethods(), "barycenter");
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
    connect(bins_, &NumberField::committed, this, &BarycenterPage::inputsChanged);
    connect(bins_, &NumberField::committed, this, changed);
    connect(methodForm_, &MethodForm::changed, this, [this] { methodChosen_ = true; });
    connect(methodForm_, &MethodForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, [this] { examplesRules_ = false; });
    connect(convergence_, &ConvergencePanel::viewChosen, this, &Page::adjusted);
    grace_.setSingleShot(true);
    grace_.setInterval(150);
    connect(&grace_, &QTimer::timeout, this, [this] {
        if (runner_.state().weights != inputs_->weights())
            followWeights();
    });
    connect(inputs_, &WeightedInputs::opened, this, &Page::opened);
    connect(inputs_, &WeightedInputs::loadingChanged, this, [this] {
        if (solveOwed_)
            solve();
    });
    connect(&runner_, &BarycenterRunner::progressed, this, [this](const Masses& masses) {
        if (!grace_.isActive())
            showMasses(masses);
        else if (!masses.empty())
            withheld_ = masses;
        showProgress();
    });
    connect(&runner_, &BarycenterRunner::finished, this, [this] {
        showAnswer();
        if (!showsOnlyItsWelcome())
            emit adjusted();
    });
    connect(&runner_, &BarycenterRunner::failed, this, [this](const QString& message) {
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
    auto* binning = new QWidget;
    addField(makeFormLayout(binning), "Shared bins", bins_);
    sidebar->add(binning);
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->addFold("Cost", problemForm_);
    sidebar->addFold("Stop when", stopForm_);
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(makeRunControls(
        "Run", runner_.pacer(), [this] { return solve(); }, [this] { runner_.stop(); },
        [this] { return runner_.running(); }));
    return sidebar;
}

void BarycenterPage::makeCommands()
{
    offerUndo();
    const auto exportAnswer = [this](bool history) {
        const BarycenterState state = runner_.state();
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
        addExample(known.title, known.hint, [this, known] {
            example_ = known.inputs();
            setState({.inputs = example_, .options = known.options()});
            examplesRules_ = true;
            methodChosen_ = false;
        });
    }
}

bool BarycenterPage::isEmpty() const
{
    return !inputs_->loading() && !inputs_->hasUnread() &&
           std::ranges::all_of(inputs_->inputs(), std::logical_not());
}

void BarycenterPage::store(Workspace& workspace)
{
    if (isEmpty())
        return;
    BarycenterState state = runner_.state();
    if (state.inputs != inputs_->inputs() || state.weights != inputs_->weights())
        state.answer.reset();
    state.inputs = inputs_->inputs();
    state.weights = inputs_->weights();
    state.view = convergence_->plot()->view();
    workspace.put(state);
}

void BarycenterPage::restore(const Workspace& workspace)
{
    setState(workspace.get<BarycenterState>());
}

void BarycenterPage::setState(BarycenterState state)
{
    examplesRules_ = false;
    methodChosen_ = !state.inputs.empty();
    grace_.stop();
    bins_->setValue(state.bins > 0 ? std::optional(double(state.bins)) : std::nullopt);
    inputs_->setInputs(state.inputs, state.weights);
    state.weights = inputs_->weights();
    runner_.reset(state);
    problemForm_->setFormulation({.metric = state.formulation.metric,
                                  .absolute = state.formulation.absolute,
                                  .parameters = state.formulation.parameters});
    methodForm_->setOptions(state.options);
    stopForm_->setRules(state.options.stop);
    convergence_->setView(state.view);
    inputsChanged();
    if (state.answer) {
        showInputs(state);
        showAnswer();
    } else {
        solve();
    }
}

/// Files replace the example, and otherwise join what is there.
void BarycenterPage::makeRoomForOwnData()
{
    if (inputs_->inputs() != example_)
        return;
    dropHint();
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

void BarycenterPage::paste()
{
    makeRoomForOwnData();
    inputs_->vacancy()->paste();
}

void BarycenterPage::reload()
{
    inputs_->reload();
}

void BarycenterPage::userChangedInputs()
{
    dropHint();
    const std::vector<InputPtr> inputs = inputs_->inputs();
    const auto isGone = [&](const InputPtr& input) {
        return input && std::ranges::count(inputs, input) == 0;
    };
    if (std::ranges::any_of(runner_.state().inputs, isGone))
        keepForUndo("change of inputs", Workspace::of(runner_.state()));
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
    showInputs({.inputs = inputs_->inputs()});
    result_->plot()->setScene({}, false);
}

void BarycenterPage::showInputs(const BarycenterState& state)
{
    binned_ = state.binnedInputs();
    given_->plot()->setScene(inputsScene(binned_), false);
    const auto first = std::ranges::find_if(binned_, [](const InputPtr& input) { return input != nullptr; });
    given_->setSubtitle(binned_ == state.inputs ? ""
                                                : QString("on %1 shared bins").arg((*first)->measure.size()));
}

/// On a line the answer can be had at once, unless the user would rather watch a method find it.
void BarycenterPage::suitMethod(const BarycenterState& state)
{
    if (methodChosen_ || state.inputs == example_ || std::ranges::all_of(state.inputs, std::logical_not()))
        return;
    if (const bool exact = hasExactBarycenter(state.problem());
        exact != (methodForm_->method().id == "exact"))
        methodForm_->setOptions({.method = exact ? "exact" : "ipot-wb"});
}

/// During a drag, each solve gets a moment to sharpen before it is shown and the next begins.
/// Otherwise only the first blur of each would ever be seen.
void BarycenterPage::followWeights()
{
    emit edited();
    if (grace_.isActive() && runner_.running())
        return;
    showMasses(std::exchange(withheld_, {}));
    if (solve() && !runner_.pacer().holds())
        grace_.start();
}

bool BarycenterPage::solve()
{
    grace_.stop();
    withheld_.clear();
    BarycenterState state = runner_.state();
    state.answer.reset();
    runner_.reset(state);
    notice_->clear();
    solveOwed_ = inputs_->loading();
    try {
        const bool rereads = !solveOwed_ && std::exchange(readingOwed_, false);
        if (rereads)
            inputs_->readTogether();
        state.inputs = inputs_->inputs();
        state.weights = inputs_->weights();
        state.formulation = problemForm_->formulation();
        state.bins = static_cast<Index>(bins_->number());
        if (rereads)
            showInputs(state);
        suitMethod(state);
        state.options = methodForm_->options(stopForm_->rules());
        runner_.reset(state);
        notice_->inform(shrinkNote(state.inputs), "Use every pixel, which is slow",
                        [this] { inputs_->useEveryPixel(); });
        if (!solveOwed_ && !inputs_->hasUnread())
            runner_.start();
    } catch (const std::runtime_error& error) {
        readingOwed_ = true;
        notice_->complain(messageOf(error));
    }
    showProgress();
    return runner_.running();
}

void BarycenterPage::showAnswer()
{
    withheld_.clear();
    if (const auto& answer = runner_.state().answer)
        showMasses(answer->masses);
    showProgress();
}

void BarycenterPage::showMasses(const Masses& masses)
{
    if (!masses.empty() && std::ranges::all_of(masses, [](double mass) { return std::isfinite(mass); }))
        result_->plot()->setScene(barycenterScene(runner_.state().measureOf(masses), binned_));
}

void BarycenterPage::showProgress()
{
    const BarycenterState& state = runner_.state();
    const std::vector<Record>& history = runner_.history();
    const QString name = titleOf(barycenterMethod(state.options.method), state.options.parameters);
    const Summary* summary = state.answer ? &state.answer->summary : nullptr;
    // The last curve stays until the next has begun, so that nothing flickers.
    if (!history.empty() || !runner_.running())
        convergence_->plot()->setCurves({{name, 2, history}});
    for (QAction* action : needAnswer_)
        action->setEnabled(summary != nullptr);
    result_->setSubtitle(summary             ? name + ", " + toQt(otlab::name(summary->status))
                         : runner_.running() ? name
                                             : QString());
    if (summary)
        setStatus(statusLine(name, runner_.iteration(), summary->last, summary));
    else if (runner_.running())
        setStatus(statusLine(name, runner_.iteration(),
                             history.empty() ? std::nullopt : std::optional(history.back()), nullptr),
                  progressOf(history, runner_.iteration(), state.options.stop));
    else
        setStatus("A barycenter needs two or more inputs that fit together.");
}

} // namespace otlab
