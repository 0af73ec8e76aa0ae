#include "window/runs/runs_panel.h"

#include "core/runs/answer.h"
#include "widgets/parts.h"
#include "window/runs/heading_delegate.h"

#include <QHeaderView>
#include <QMenu>
#include <QScopedValueRollback>
#include <QTableView>
#include <QToolButton>

namespace otlab {

QTableView* makeTable(const QString& accessibleName, QAbstractItemModel* model)
{
    auto* table = new QTableView;
    table->setAccessibleName(accessibleName);
    table->setModel(model);
    table->setShowGrid(false);
    table->setWordWrap(false);
    table->setTabKeyNavigation(false);
    table->setIconSize({10, 10});
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    table->setVerticalScrollMode(QAbstractItemView::ScrollPerItem);
    table->verticalHeader()->hide();
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 9);
    table->horizontalHeader()->setHighlightSections(false);
    return table;
}

RunsPanel::RunsPanel(Runner& runner)
    : Panel("Runs"), list_(runner.list()), answer_(makeLabel({}, "answer", true)),
      table_(makeTable("Runs", &list_)), headings_(new HeadingDelegate(*table_, list_)),
      menu_(new QMenu(this))
{
    table_->setItemDelegate(headings_);
    table_->setMinimumWidth(fontMetrics().averageCharWidth() * 40);
    table_->horizontalHeader()->setSectionResizeMode(RunList::Name, QHeaderView::Stretch);
    table_->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    table_->setSortingEnabled(true);
    table_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(table_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { menu_->popup(table_->viewport()->mapToGlobal(at)); });
    answer_->setObjectName("Answer");
    answer_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    answer_->hide();
    addBody(table_);
    addBody(answer_, false);

    addRunCommand("Re&name",
                  [this](const RunPtr& run) { table_->edit(list_.index(list_.rowOf(run), RunList::Name)); });
    addRunCommand("Show &only the selected", [this](const RunPtr& /*first*/) {
        const auto chosen = selected();
        for (int row = 0; row < list_.rowCount({}); ++row)
            list_.setData(list_.index(row, RunList::Name),
                          std::ranges::count(chosen, list_.runs()[row]) > 0 ? Qt::Checked : Qt::Unchecked,
                          Qt::CheckStateRole);
    });
    QAction* removal = addRunCommand(
        "&Remove", [this](const RunPtr& /*first*/) { remove(selected()); }, QKeySequence::Delete);
    removal->setShortcutContext(Qt::WidgetShortcut);
    table_->addAction(removal);
    menu_->addAction("Remove &all", this, [this] { remove(list_.runs()); });
    menu_->addSeparator();
    addControl(makeMenuButton(menu_, "Run options"));

    for (const auto change : {&RunList::rowsInserted, &RunList::rowsRemoved})
        connect(&list_, change, this, &RunsPanel::showGroups);
    connect(&list_, &RunList::modelReset, this, &RunsPanel::showGroups);
    connect(&list_, &RunList::layoutChanged, this, &RunsPanel::showGroups);
    connect(&list_, &RunList::edited, this, &RunsPanel::showGroups);
    for (const auto change : {&Runner::started, &Runner::finished})
        connect(&runner, change, this, &RunsPanel::showGroups);
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this](const QItemSelection& added) {
                if (!selecting_ && !added.isEmpty() && selected().size() == 1 && table_->hasFocus())
                    emit chosen(selected().front());
            });
    connect(&list_, &RunList::modelReset, this, &RunsPanel::selectionChanged);
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            &RunsPanel::selectionChanged);
    connect(this, &RunsPanel::selectionChanged, this, &RunsPanel::enableCommands);
    connect(this, &RunsPanel::selectionChanged, this, &RunsPanel::showAnswer);
    connect(&runner, &Runner::finished, this, &RunsPanel::showAnswer);
    // A queue leads the selection from run to run, until the user takes it.
    connect(&runner, &Runner::started, this, [this](const RunPtr& run) {
        if (led_.empty() || run->live || led_.back().expired() ||
            selected() == std::vector{led_.back().lock()})
            select({led_.emplace_back(run).lock()});
        std::erase_if(led_, [&](const std::weak_ptr<Run>& led) { return run->live && led.lock() != run; });
    });
    connect(&runner, &Runner::busyChanged, this, [this](bool busy) {
        if (!busy)
            endQueue();
    });
    showGroups();
}

void RunsPanel::showGroups()
{
    headings_->fitRows();
    shareWidth();
    enableCommands();
}

/// Names take what the numbers leave. If that is too little to read, the less telling numbers give way.
void RunsPanel::shareWidth()
{
    // Fixed widths: measuring every row at each frame of a run would cost more than drawing it.
    QStringList widest{"IPOT β=0.1", "converged", "-0.00012345", "8.8e-10", "888,888", "888 ms"};
    for (const RunPtr& run : list_.runs()) {
        if (run->name.size() > widest[RunList::Name].size())
            widest[RunList::Name] = run->name.left(20);
        if (run->result && lastGapIfWorse(*run->result))
            widest[RunList::Gap] = "best 8.8e-10";
    }
    const auto widthOf = [&](int column) { return fontMetrics().horizontalAdvance(widest[column]) + 13; };
    constexpr int boxAndSwatch = 33;
    int room = table_->width() - style()->pixelMetric(QStyle::PM_ScrollBarExtent) - boxAndSwatch -
               widthOf(RunList::Name);
    for (const int column :
         {RunList::State, RunList::Gap, RunList::Time, RunList::Objective, RunList::Iterations}) {
        room -= widthOf(column);
        table_->setColumnHidden(column,
                                room < 0 && (column == RunList::Objective || column == RunList::Iterations));
        table_->setColumnWidth(column, widthOf(column));
    }
}

void RunsPanel::resizeEvent(QResizeEvent* event)
{
    Panel::resizeEvent(event);
    shareWidth();
}

void RunsPanel::remove(std::vector<RunPtr> runs)
{
    const QScopedValueRollback quiet(selecting_, true);
    list_.remove(runs);
    std::erase_if(runs, [](const RunPtr& run) {
        return run->state == Run::State::Queued || run->state == Run::State::Running;
    });
    for (const RunPtr& run : runs)
        run->live = false; // it may come back beside a newer one
    if (!runs.empty())
        emit removed(runs);
}

QAction* RunsPanel::addRunCommand(const QString& text, const std::function<void(const RunPtr&)>& act,
                                  const QKeySequence& shortcut)
{
    QAction* action = makeAction(this, text, {}, shortcut);
    connect(action, &QAction::triggered, this, [this, act] {
        if (const auto runs = selected(); !runs.empty())
            act(runs.front());
    });
    menu_->addAction(action);
    needSelection_ << action;
    enableCommands();
    return action;
}

std::vector<RunPtr> RunsPanel::selected() const
{
    std::vector<RunPtr> runs;
    for (int row = 0; row < list_.rowCount({}); ++row) {
        if (table_->selectionModel()->isSelected(list_.index(row, 0)))
            runs.push_back(list_.runs()[row]);
    }
    return runs;
}

void RunsPanel::select(const std::vector<RunPtr>& runs)
{
    const QScopedValueRollback quiet(selecting_, true);
    QItemSelection rows;
    for (const RunPtr& run : runs) {
        if (const int row = list_.rowOf(run); row >= 0)
            rows.select(list_.index(row, 0), list_.index(row, RunList::ColumnCount - 1));
    }
    const QModelIndex first = rows.isEmpty() ? QModelIndex() : QModelIndex(rows.front().topLeft());
    table_->selectionModel()->setCurrentIndex(first, QItemSelectionModel::NoUpdate);
    table_->selectionModel()->select(rows, QItemSelectionModel::ClearAndSelect);
    table_->scrollTo(first);
}

/// The last of a queue may be its worst, so the best takes over.
void RunsPanel::endQueue()
{
    const auto led = std::exchange(led_, {});
    const auto gapOf = [](const std::weak_ptr<Run>& weak) {
        const RunPtr run = weak.lock();
        return run && run->result ? run->result->last.gap : HUGE_VAL;
    };
    if (led.size() > 1 && selected() == std::vector{led.back().lock()})
        select({std::ranges::min(led, {}, gapOf).lock()});
}

void RunsPanel::showAnswer()
{
    const auto runs = selected();
    QStringList parts;
    if (const Run* run = runs.empty() ? nullptr : runs.front().get(); run && run->result) {
        for (const auto& [label, value] : answerLines(*run->problem, *run->result, 6))
            parts << label.left(1).toUpper() + label.mid(1) + ": " + value;
        if (run->result->status != Status::Converged)
            parts << "Not converged";
        if (run->isBeforeReload)
            parts << "Before a reload";
    }
    answer_->setText(parts.join("   ·   "));
    if (answer_->isHidden() && !parts.isEmpty()) // it takes its room from the last rows
        QTimer::singleShot(20, table_, [this] { table_->scrollTo(table_->currentIndex()); });
    answer_->setVisible(!parts.isEmpty());
}

void RunsPanel::enableCommands()
{
    const auto count = selected().size();
    for (QAction* action : needSelection_)
        action->setEnabled(count > 0);
    setSubtitle(list_.runs().empty()                   ? "Each run adds a row"
                : list_.runs().size() > 1 && count < 2 ? "Ctrl+click a second to compare plans"
                                                       : "");
}

} // namespace otlab
