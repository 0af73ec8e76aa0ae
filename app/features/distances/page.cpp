#include "features/distances/page.h"

#include "core/inputs/examples.h"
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
    }
    connect(problemForm_, &ProblemForm::changed, this, &DistancesPage::showKind);
    connect(problemForm_, &ProblemForm::changed, this, changed);
    connect(problemForm_, &ProblemForm::costFileRequested, this, [this] {
        try {
            if (const QString path = ask::fileToOpen(this, "Open a cost matrix", "data", ask::dataFilter());
                !path.isEmpty())
                problemForm_->setCosts(loadCosts(path).matrix);
        } catch (const std::exception& error) {
            notice_->complain(messageOf(error));
        }
    });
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
    sidebar->addFold("Compare them with others", against_);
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
    problemForm_->setFormulation(state.formulation);
    showKind();
    methodForm_->setOptions(state.options);
    stopForm_->setRules(state.options.stop);
    heldPlaces_ = state.compared.first() && isGeographic(*state.compared.first());
    thumbnails_.clear();
    notice_->clear();
    answerIsNew_ = !state.answer;
    runner_.reset(state);
}

void DistancesPage::open(const QStringList& paths)
{
    compared_->open(paths);
}

void DistancesPage::paste(const QMimeData& clipboard)
{
    compared_->paste(clipboard);
}

void DistancesPage::reload()
{
    compared_->reload();
    against_->reload();
}

void DistancesPage::inputsChanged()
{
    if (runner_.state().answer)
        keepForUndo("change of data", Workspace::of(runner_.state()));
    thumbnails_.clear();
    const InputPtr first = compared_->collection().first();
    if (const bool places = first && isGeographic(*first); std::exchange(heldPlaces_, places) != places)
        problemForm_->suitPlaces(places);
}

void DistancesPage::showKind()
{
    methodForm_->offer(problemForm_->kind());
    stopForm_->setOffersKkt(describe(problemForm_->kind()).hasKkt);
}

bool DistancesPage::solve()
{
    notice_->clear();
    try {
        answerIsNew_ = true;
        runner_.reset({compared_->collection(), against_->collection(), problemForm_->formulation(),
                       methodForm_->options(stopForm_->rules())});
        return runner_.running();
    } catch (const UsageError& error) {
        notice_->complain(messageOf(error));
        return false;
    }
}

void DistancesPage::showProgress()
{
    const std::optional<DistanceMatrix>& answer = runner_.state().answer;
    matrix_->setPicture(runner_.picture());
    showMap();
    export_->setEnabled(answer.has_value());
    matrixPanel_->setSubtitle(answer ? "Click a cell to open that pair" : "");
    if (!answer) {
        setStatus(runner_.running() ? "Starting…" : "Distances need two or more measures.",
                  runner_.running() ? std::optional(0.0) : std::nullopt);
        return;
    }
    QStringList parts{answer->quantity,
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
    const Setup setup{state.compared.members[row].input, state.columns().members[col].input,
                      state.formulation};
    if (setup.source && setup.target)
        emit pairChosen(setup, state.options);
}

} // namespace otlab
