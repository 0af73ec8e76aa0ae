#pragma once

#include "core/runs/runner.h"
#include "widgets/panel.h"

class QMenu;
class QTableView;

namespace otlab {

class HeadingDelegate;

/// The table of runs. It selects each run as it starts.
class RunsPanel : public Panel {
    Q_OBJECT

public:
    explicit RunsPanel(Runner& runner);

    /// In the table's order.
    [[nodiscard]] std::vector<RunPtr> selected() const;
    void select(const std::vector<RunPtr>& runs);
    /// Of the selected run. It follows the selection and the end of a run by itself.
    void showAnswer();
    /// It has rename, hide and remove; more may be added.
    [[nodiscard]] QMenu* menu() const { return menu_; }
    /// Adds a command that needs a selected run.
    QAction* addRunCommand(const QString& text, const std::function<void(const RunPtr&)>& act,
                           const QKeySequence& shortcut = {});

signals:
    void selectionChanged();
    /// By the user, as opposed to a queue or select().
    void chosen(const otlab::RunPtr& run);
    void removed(const std::vector<otlab::RunPtr>& runs);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void shareWidth();
    void endQueue();
    void enableCommands();
    void showGroups();
    void remove(std::vector<RunPtr> runs);

    RunList& list_;
    QLabel* answer_;
    QTableView* table_;
    HeadingDelegate* headings_;
    QMenu* menu_;
    QList<QAction*> needSelection_;
    bool selecting_ = false;
    std::vector<std::weak_ptr<Run>> led_; ///< the runs of this queue that it has selected
};

/// A table in the house style.
QTableView* makeTable(const QString& accessibleName, QAbstractItemModel* model);

} // namespace otlab
