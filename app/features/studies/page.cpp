#include "features/studies/page.h"

#include "core/runs/run_summary.h"
#include "features/studies/board.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/sidebar.h"
#include "window/dialogs.h"
#include "window/runs/runs_panel.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QListWidget>
#include <QScrollArea>
#include <QTableView>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

StudiesPage::StudiesPage(Saver& saver)
    : Page("Studies", saver), list_(new QListWidget), quick_(new QCheckBox("A small version, in seconds")),
      draws_(makeComboBox({"One draw of the data", "Mean of 3 draws", "Mean of 10 draws"}, "Draws")),
      notice_(new Notice), about_(makeLabel({}, nullptr, true)), claim_(makeLabel({}, nullptr, true)),
      citation_(makeLabel({}, "muted", true)), board_(new StudyBoard(saver)), results_(new Panel("Results")),
      tableView_(makeTable("Results", &table_))
{
    exportTable_ = addCommand(
        Menu::Export, "Table of &results…",
        [this] {
            const std::vector<RunPtr> copies = snapshotOf(table_.runs());
            if (const QString path =
                    ask::fileToSave(this, "Export the results", "exports", chosen().id, {"csv"});
                !path.isEmpty())
                this->saver().save(path, [=](const auto& /*quick*/) { writeSummary(path, copies); });
        },
        Qt::CTRL | Qt::Key_E, "save");
    addCommand(Menu::Export, "&Figure…", [this] { board_->exportFigure(); });
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar, makeContent());
    connectRunner();

    connect(list_, &QListWidget::currentRowChanged, this, &StudiesPage::showStudy);
    const auto runIfNew = [this] {
        if (table_.runs().empty() && !busy())
            run();
    };
    connect(list_, &QListWidget::itemClicked, this, runIfNew);
    connect(list_, &QListWidget::itemActivated, this, runIfNew);
    connect(tableView_->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this](const QModelIndex& row) {
                if (row.isValid())
                    board_->highlight(table_.runs()[row.row()], true);
            });
    list_->setCurrentRow(0);
}

Sidebar* StudiesPage::makeSidebar()
{
    list_->setAccessibleName("Studies");
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const Study& each : studies()) {
        auto* item = new QListWidgetItem(each.title, list_);
        item->setToolTip(plainToolTip(each.citation));
        item->setSizeHint({0, 7 * fontMetrics().height() / 4});
    }
    quick_->setToolTip(plainToolTip("Fewer points and fewer runs. The paper's numbers do not apply to it."));
    auto* sidebar = new Sidebar;
    sidebar->addHeading("The papers' experiments");
    sidebar->add(list_, true);
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(draws_);
    sidebar->addToFooter(quick_);
    const auto stop = [this] {
        planning_.abandon();
        runner_.stop();
    };
    sidebar->addToFooter(
        makeRunControls("Run", runner_.pacer(), [this] { return run(); }, stop, [this] { return busy(); }));
    return sidebar;
}

QWidget* StudiesPage::makeContent()
{
    QWidget* text =
        stackIn(new QWidget, {about_, makeLabel("The paper says", "heading"), claim_, citation_}, 8);
    text->setObjectName("sidebarContent");
    text->layout()->setContentsMargins(6, 0, 6, 0);
    text->layout()->setAlignment(Qt::AlignTop);
    auto* scroller = new QScrollArea;
    scroller->setWidget(text);
    scroller->setWidgetResizable(true);
    scroller->setFocusPolicy(Qt::NoFocus);

    tableView_->setSelectionMode(QAbstractItemView::SingleSelection);
    results_->addControl(makeToolButton(exportTable_));
    results_->addBody(tableView_);
    return makeSplitter(
        "studies", Qt::Vertical,
        {makeSplitter("studiesTop", Qt::Horizontal, {board_, new Panel("About", scroller)}, {5, 2}),
         results_},
        {8, 5});
}

void StudiesPage::connectRunner()
{
    connect(&runner_.list(), &RunList::dataChanged, this, [this](const QModelIndex& first) {
        const RunPtr run = runner_.list().runs()[first.row()];
        table_.touch(run);
        board_->touch(run);
    });
    connect(&runner_, &Runner::started, this, [this](const RunPtr& run) {
        const auto row = std::ranges::find(table_.runs(), run);
        if (row == table_.runs().end())
            return;
        board_->highlight(run, false);
        if (!tableView_->underMouse() && !tableView_->currentIndex().isValid())
            tableView_->scrollTo(
                table_.index(static_cast<int>(row - table_.runs().begin()) % table_.rowCount(), 0));
    });
    connect(&runner_, &Runner::finished, this, [this](const RunPtr& run) {
        run->frames = {}; // this page has no replay
        if (run->state == Run::State::Failed)
            notice_->complain(statusLine(*run));
        emit edited();
    });
    connect(&runner_, &Runner::busyChanged, this, [this](bool working) {
        if (working)
            return;
        dropUnfinished();
        board_->rewind();
        if (!tableView_->underMouse() && !tableView_->currentIndex().isValid())
            tableView_->scrollToTop();
    });
    connect(&runner_, &Runner::progressed, this, &StudiesPage::showStatus);
    connect(&runner_, &Runner::started, this, &StudiesPage::showStatus);
    connect(&runner_, &Runner::busyChanged, this, &StudiesPage::showStatus);
    connect(&planning_, &Job::busyChanged, this, &StudiesPage::showStatus);
    connect(&planning_, &Job::failed, notice_,
            [this](const QString& message) { notice_->complain(message); });
}

const Study& StudiesPage::chosen() const
{
    return studies().at(std::max(0, list_->currentRow()));
}

void StudiesPage::store(Workspace& workspace)
{
    StudiesState kept{chosen().id};
    for (const auto& [id, state] : states_)
        kept.studies.push_back({id, state.quick, snapshotOf(state.runs)});
    workspace.put(kept);
}

void StudiesPage::restore(const Workspace& workspace)
{
    planning_.abandon();
    runner_.reset();
    notice_->clear();
    states_.clear();
    const auto kept = workspace.get<StudiesState>();
    for (const StudyState& state : kept.studies)
        states_[state.id] = state;
    const auto found = std::ranges::find(studies(), kept.chosen, &Study::id);
    list_->setCurrentRow(found == studies().end() ? 0 : static_cast<int>(found - studies().begin()));
    quick_->setChecked(states_.contains(chosen().id) && states_[chosen().id].quick);
    showStudy();
}

bool StudiesPage::run()
{
    notice_->clear();
    planning_.start(
        [this, &study = chosen(), quick = quick_->isChecked(),
         draws = std::array{1, 3, 10}.at(draws_->currentIndex())](const std::stop_token& /*quick*/) {
            return [this, &study, quick, runs = study.plan(quick, draws)] {
                runner_.reset();
                states_[study.id] = {study.id, quick, runs};
                showStudy();
                runner_.enqueue(runs);
                emit edited();
                if (study.needsOptima())
                    runner_.findOptima();
            };
        });
    return true;
}

/// What was stopped before it began, or superseded, has nothing to show.
void StudiesPage::dropUnfinished()
{
    const auto unfinished = [](const RunPtr& run) {
        return !run->result && run->state != Run::State::Failed;
    };
    for (auto& [id, state] : states_) {
        if (std::erase_if(state.runs, unfinished) > 0 && id == chosen().id)
            showStudy();
    }
}

void StudiesPage::showStudy()
{
    const Study& study = chosen();
    const StudyState state = states_.contains(study.id) ? states_[study.id] : StudyState();
    about_->setText(state.quick ? "A small version of this: " + study.about : study.about);
    draws_->setEnabled(study.isRandom());
    claim_->setText(study.claim);
    citation_->setText(study.citation);
    table_.reset(study, state.runs);
    board_->setStudy(study, state.runs);
    exportTable_->setEnabled(!state.runs.empty());
    results_->setSubtitle(
        state.quick ? "of the small version"
        : study.definition.contains("paper")
            ? "Columns in italics are the paper's printed numbers, for its own data and machine"
            : "The paper prints no numbers for this");

    // Fixed widths: measuring every row at each frame of a run would cost more than drawing it.
    QHeaderView* header = tableView_->horizontalHeader();
    const int least = fontMetrics().horizontalAdvance(
                          std::ranges::all_of(state.runs, isFirstDraw) ? "8.88e-10" : "8.88e-10 ± 8.88e-10") +
                      13;
    for (int column = 1; column < table_.columnCount(); ++column)
        header->resizeSection(
            column, std::max({least, header->sectionSizeHint(column),
                              column == 1 ? fontMetrics().horizontalAdvance("converged") + 13 : 0}));
    header->setSectionResizeMode(0, QHeaderView::Stretch);
    showStatus();
}

void StudiesPage::showStatus()
{
    const std::vector<RunPtr>& runs = runner_.list().runs();
    if (const RunPtr& active = runner_.active())
        setStatus(QString("Run %1 of %2   ·   ").arg(runner_.list().rowOf(active) + 1).arg(runs.size()) +
                      statusLine(*active),
                  runner_.progress());
    else if (planning_.busy())
        setStatus("Generating the data…", 0);
    else if (table_.runs().empty())
        setStatus("Click a study to run it.");
    else
        setStatus(QString("%1 runs. Select one to see it in its figure.").arg(table_.runs().size()));
}

} // namespace otlab
