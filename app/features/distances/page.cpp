#include "features/distances/page.h"

#include "core/inputs/examples.h"
#include "core/inputs/notes.h"
#include "core/inputs/together.h"
#include "core/runs/answer.h"
#include "features/distances/collection_picker.h"
#include "picture/style.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/problem_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/matrix_plot.h"
#include "widgets/plots/scene_plot.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "widgets/thumbnail.h"
#include "window/dialogs.h"
#include "window/plot_export.h"
#include "window/scene_panel.h"

#include <QFileInfo>
#include <QMenu>
#include <QToolButton>

namespace otlab {

namespace {

/// Several draws of each shape, taking turns, so that it is the clustering that brings them together.
Collection collectionOf(const Example& example)
{
    Collection collection;
    QHash<QString, int> counts;
    for (const InputPtr& input : example.inputs()) {
        const QString shape = input->title().section(' ', -1).toLower();
        const QString name = shape + " " + QString::number(++counts[shape]);
        collection.members.push_back({name, generatedInput(input->measure, name), {}});
    }
    return collection;
}

DataNeeds needsOfAll(const Collection& collection, const Problem& formulation)
{
    const InputPtr first = collection.first();
    return {.kilometers = first && needsOf({first, first, formulation}).kilometers};
}

} // namespace

DistancesPage::DistancesPage(Saver& saver)
    : Page("Distances", saver), compared_(new CollectionPicker("Compare")),
      against_(new CollectionPicker("With")), problemForm_(new ProblemForm), methodForm_(new MethodForm),
      stopForm_(new StopForm), notice_(new Notice), matrix_(new MatrixPlot),
      matrixPanel_(new Panel("Matrix", matrix_)),
      map_(new ScenePanel(
          "Map", "Measures that are compared with each other appear here, the alike ones close together.",
          saver))
{
    matrix_->setPlaceholder(
        "Drop a folder, several files, or one table of histograms or of grouped samples.");
    layOut(makeSidebar(), makeSplitter("distances", Qt::Horizontal, {matrixPanel_, map_}, {4, 3}));
    makeCommands();
    showKind();

    const auto changed = [this] {
        solve();
        emit edited();
    };
    for (const CollectionPicker* picker : {compared_, against_}) {
        connect(picker, &CollectionPicker::changed, this, &DistancesPage::inputsChanged);
        connect(picker, &CollectionPicker::changed, this, changed);
        connect(picker, &CollectionPicker::loadingChanged, this, &DistancesPage::showProgress);
    }
    connect(problemForm_, &ProblemForm::changed, this, &DistancesPage::showKind);
    connect(problemForm_, &ProblemForm::changed, this, changed);
    connect(problemForm_, &ProblemForm::costFileRequested, this,
            [this] { loadCostFile(ask::fileToOpen(this, "Open a cost matrix", "data", ask::dataFilter())); });
    connect(methodForm_, &MethodForm::changed, this, changed);
    connect(stopForm_, &StopForm::changed, this, changed);
    connect(matrix_, &MatrixPlot::cellClicked, this, &DistancesPage::choosePair);
    connect(&runner_, &DistancesRunner::progressed, this, &DistancesPage::showProgress);
    connect(&runner_, &DistancesRunner::failed, this, [this](const QString& message) {
        notice_->complain(message);
        showProgress();
    });
    connect(&runner_, &DistancesRunner::finished, this, [this] {
        if (std::exchange(answerIsNew_, false) && !showsOnlyItsWelcome())
            emit adjusted();
    });
    showProgress();
}

Sidebar* DistancesPage::makeSidebar()
{
    QAction* add =
        addCommand(Menu::Open, "A&dd files…", [this] { compared_->browse(); }, QKeySequence::Open, "add");
    addCommand(Menu::Open, "Open a &folder…", [this] { compared_->browseFolder(); });
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Data", makeToolButton(add));
    sidebar->add(compared_);
    showsOthers_ = sidebar->addFold("Compare them with others", against_)
                       ->findChild<QToolButton*>(QString(), Qt::FindDirectChildrenOnly);
    sidebar->addHeading("Problem");
    sidebar->add(problemForm_);
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->addFold("Stop when", stopForm_);
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(makeRunControls(
        "Run", runner_.pacer(), [this] { return solve(); }, [this] { runner_.stop(); },
        [this] { return runner_.running(); }));
    return sidebar;
}

void DistancesPage::makeCommands()
{
    offerUndo();
    export_ = addCommand(
        Menu::Export, "&Distances…",
        [this] {
            const std::optional<DistanceMatrix> answer = runner_.state().answer;
            const QString path = ask::fileToSave(this, "Export the distances", "exports", "distances",
                                                 DistanceMatrix::suffixes());
            if (answer && !path.isEmpty())
                saver().save(path, [path, matrix = *answer](const std::stop_token& stop) {
                    matrix.write(path, stop);
                });
        },
        Qt::CTRL | Qt::Key_E, "save");
    auto* menu = new QMenu(this);
    matrixPanel_->addControl(makeToolButton(export_));
    matrixPanel_->addControl(makeMenuButton(menu, "Matrix options"));
    addCommands(Menu::Export, {addPlotCommands(menu, matrix_, saver()), map_->exportCommand()});
    for (const Example& known : examples("distances"))
        addExample(known.title, known.hint, [this, known] { setState({.compared = collectionOf(known)}); });
}

bool DistancesPage::isEmpty() const
{
    return compared_->collection().size() == 0 && !compared_->loading();
}

bool DistancesPage::claims(const QString& path) const
{
    return QFileInfo(path).isDir();
}

void DistancesPage::store(Workspace& workspace)
{
    if (runner_.state().compared.size() > 0)
        workspace.put(runner_.state());
}

void DistancesPage::restore(const Workspace& workspace)
{
    setState(workspace.get<DistancesState>());
}

void DistancesPage::setState(const DistancesState& state)
{
    compared_->setCollection(state.compared);
    against_->setCollection(state.against);
    if (state.against.size() > 0)
        showsOthers_->setChecked(true);
    problemForm_->setFormulation(state.formulation);
    showKind();
    methodForm_->setOptions(state.options);
    stopForm_->setRules(state.options.stop);
    needs_ = needsOfAll(state.compared, state.formulation);
    costNote_.clear();
    thumbnails_.clear();
    notice_->clear();
    answerIsNew_ = !state.answer;
    runner_.reset(state);
}

void DistancesPage::open(const QStringList& paths)
{
    compared_->open(paths);
}

void DistancesPage::paste()
{
    compared_->paste();
}

void DistancesPage::reload()
{
    compared_->reload();
    against_->reload();
    if (const auto costs = problemForm_->costs())
        loadCostFile(toQt(costs->name));
}

void DistancesPage::loadCostFile(const QString& path)
{
    if (path.isEmpty())
        return;
    try {
        const auto [matrix, notes] = loadCosts(path);
        costNote_ = notes.isEmpty() ? "" : "In the costs: " + notes.join("; ") + ".";
        problemForm_->setCosts(matrix);
    } catch (const InputError& error) {
        costNote_ = messageOf(error);
        problemForm_->setCosts(unreadCosts(path));
    }
}

/// As on the command line, the two lists and any costs bear on what each file's columns and bins mean.
void DistancesPage::readTogether()
{
    std::vector<InputPtr> inputs = compared_->collection().inputs();
    const std::size_t count = inputs.size();
    std::ranges::copy(against_->collection().inputs(), std::back_inserter(inputs));
    const bool hasCosts = problemForm_->costs() != nullptr;
    const DistancesState& before = runner_.state();
    if (count == 0 ||
        (!hasCosts && !before.formulation.costs && inputs.size() == count && before.against.size() == 0))
        return;
    inputs = otlab::readTogether(inputs, hasCosts);
    compared_->refine(std::span(inputs).first(count));
    against_->refine(std::span(inputs).subspan(count));
}

void DistancesPage::inputsChanged()
{
    dropHint();
    if (runner_.state().compared.size() > 0)
        keepForUndo("change of data", Workspace::of(runner_.state()));
    thumbnails_.clear();
    Problem formulation = runner_.state().formulation;
    lastValid(formulation, [this] { return problemForm_->formulation(); });
    const DataNeeds now = needsOfAll(compared_->collection(), formulation);
    problemForm_->setFormulation(suited(formulation, now, std::exchange(needs_, now)));
}

void DistancesPage::showKind()
{
    methodForm_->offer(problemForm_->kind());
    stopForm_->setOffersKkt(describe(problemForm_->kind()).hasKkt);
}

bool DistancesPage::solve()
{
    notice_->clear();
    answerIsNew_ = true;
    DistancesState state{.formulation = runner_.state().formulation, .options = runner_.state().options};
    bool solves = false;
    try {
        readTogether();
        state.formulation = problemForm_->formulation();
        state.options = methodForm_->options(stopForm_->rules());
        const InputPtr first = compared_->collection().first();
        if (const auto& costs = state.formulation.costs;
            costs && costs->values.empty() && !costNote_.isEmpty())
            throw InputError(costNote_.toStdString());
        notice_->inform(state.formulation.costs ? costNote_
                        : first                 ? (geographyNote(*first, state.formulation) + " " +
                                                   suitedNote({first, first, state.formulation}))
                                                      .trimmed()
                                                : QString());
        solves = true;
    } catch (const std::runtime_error& error) {
        notice_->complain(messageOf(error));
    }
    state.compared = compared_->collection();
    state.against = against_->collection();
    runner_.reset(state, solves);
    return runner_.running();
}

void DistancesPage::showProgress()
{
    const std::optional<DistanceMatrix>& answer = runner_.state().answer;
    matrix_->setPicture(runner_.picture());
    showMap();
    export_->setEnabled(answer.has_value());
    matrixPanel_->setSubtitle(answer ? "Click a cell to open that pair" : "");
    if (compared_->loading() || against_->loading()) {
        setStatus("Reading the files…");
        return;
    }
    if (!answer) {
        setStatus(runner_.running() ? "Starting…" : "Distances need two or more measures that fit together.",
                  runner_.running() ? std::optional(0.0) : std::nullopt);
        return;
    }
    const DistancesState& state = runner_.state();
    const Setup pair{state.compared.first(), state.columns().first(), state.formulation};
    const QString unit = pair.source && pair.target ? distanceUnitInWords(pair) : QString();
    QStringList parts{answer->unit.isEmpty() && !unit.isEmpty() ? answer->quantity + " in " + unit
                                                                : answer->title(),
                      toQt(withCommas(answer->done) + " of " + withCommas(answer->wanted) + " pairs"),
                      "largest gap " + toQt(rounded(answer->largestGap, 2))};
    if (!runner_.running())
        parts << (answer->done < answer->wanted ? "stopped"
                  : answer->troubles.empty()    ? "converged"
                                                : "not all converged");
    setStatus(parts.join("   ·   "),
              runner_.running()
                  ? std::optional(double(answer->done) / double(std::max<Index>(1, answer->wanted)))
                  : std::nullopt);
    if (const auto& troubles = answer->troubles; !troubles.empty())
        notice_->complain(answer->describe(troubles.front()) +
                          (troubles.size() > 1
                               ? QString(". %1 pairs in all have no converged value").arg(troubles.size())
                               : ""));
}

void DistancesPage::showMap()
{
    const MatrixPicture* picture = runner_.picture().get();
    Scene::Series dots{.color = Theme::current().source};
    Scene scene;
    for (std::size_t k = 0; picture && k < picture->x.size(); ++k) {
        const auto& [name, input, fault] = runner_.state().compared.members[k];
        if (!input || std::isnan(picture->x[k]))
            continue;
        const Measure& measure = input->measure;
        QImage& thumbnail = thumbnails_[input.get()];
        if (thumbnail.isNull() && measure.layout == Measure::Layout::Grid)
            thumbnail = heatImage(measure.weights, measure.gridRows, measure.gridCols);
        const QPointF at(picture->y[k], picture->x[k]); // the panel is tall, so the main axis stands upright
        dots.x.push_back(at.x());
        dots.y.push_back(at.y());
        scene.marks.push_back({at, name, thumbnail});
    }
    if (!dots.x.empty())
        scene.points.push_back(std::move(dots));
    map_->setSubtitle(scene.points.empty() ? "" : "The alike ones lie close together");
    map_->plot()->setScene(std::move(scene), picture != nullptr);
}

void DistancesPage::choosePair(Index row, Index col)
{
    const DistancesState& state = runner_.state();
    // Read again without the others, their bins could lie elsewhere, and the cell's number would change.
    const auto settled = [](Input input) {
        input.table.reset();
        if (input.numbered &&
            input.measure.positions != Measure::histogram(input.measure.weights).positions) {
            input.measure.name = input.title().toStdString();
            input.path.clear(); // its file alone does not say where they lie
            input.numbered = false;
        }
        return std::make_shared<const Input>(std::move(input));
    };
    if (const auto &from = state.compared.members[row].input, &to = state.columns().members[col].input;
        from && to)
        emit pairChosen({settled(*from), settled(*to), state.formulation}, state.options);
}

} // namespace otlab
