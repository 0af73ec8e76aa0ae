#pragma once

#include "window/runs/run_board.h"

namespace otlab {

class PanelStack;
class RunsPanel;
class ShipmentsPanel;
class SweepPanel;

/// The panels of the Transport page. All of them describe the form's data, and the run that is selected.
class Results : public QObject {
    Q_OBJECT

public:
    Results(Runner& runner, Saver& saver);

    /// Whoever places it comes to own the panels.
    [[nodiscard]] QWidget* widget() const { return widget_; }
    [[nodiscard]] RunBoard& board() { return board_; }
    [[nodiscard]] RunsPanel& runs() const { return *runs_; }
    [[nodiscard]] QList<QAction*> runExports() const;
    [[nodiscard]] QList<QAction*> plotExports() const;

    /// What the form holds, or null. With `runFollows`, the last picture stays until that has one.
    void setProblem(const ReadyProblemPtr& problem, bool runFollows);
    /// The selected runs on the form's data.
    [[nodiscard]] std::vector<RunPtr> shown() const;

signals:
    void selectionChanged();

private:
    void showSelection(bool atOnce = false);
    void showSweep();

    Runner& runner_;
    RunBoard board_;
    RunsPanel* runs_;
    ShipmentsPanel* shipments_;
    SweepPanel* sweep_;
    PanelStack* besidePlan_;
    QWidget* widget_;
    ReadyProblemPtr problem_;
    bool hasPlaces_ = true;
    QTimer overdue_; ///< until then, the last answer may stand in for that of a live run
};

} // namespace otlab
