#pragma once

#include "core/jobs/painter.h"
#include "core/runs/runner.h"

class QAction;
class QLabel;
class QWidget;

namespace otlab {

class ConvergencePanel;
class GeometryPanel;
class Panel;
class PlanPlot;
class ReplayBar;
class Saver;

/// The plots of a page's runs, kept in step with its runner. The page places the panels.
class RunBoard : public QObject {
    Q_OBJECT

public:
    enum class Geometry : std::uint8_t { Without, With };

    RunBoard(Runner& runner, Saver& saver, Geometry geometry);

    [[nodiscard]] ConvergencePanel* convergence() const { return convergence_; }
    [[nodiscard]] Panel* plans() const { return plans_; }
    [[nodiscard]] GeometryPanel* geometry() const { return geometry_; }
    [[nodiscard]] const QList<QAction*>& exports() const { return exports_; }

    /// Shows the first run's plan, and a second one's beside it on the same color scale.
    void show(const std::vector<RunPtr>& runs);
    /// Shows a problem that has no run yet.
    void show(const ReadyProblemPtr& problem);
    [[nodiscard]] const RunPtr& current() const { return views_[0].run; }
    [[nodiscard]] const std::vector<RunPtr>& selected() const { return selected_; }
    /// Lights up a source in the plans and in the geometry, or with -1 none.
    void setHighlight(Index source);

signals:
    void hovered(otlab::Index source);

private:
    struct View {
        RunPtr run;
        PlanPlot* plot = nullptr;
        Painter painter;
    };

    void makePlanPanel();
    void makeExports();
    void makeRoom(bool forTwo);
    void paint(View& view);
    void showTitles();
    void updateCurves();
    void shareColorScale();
    void replay(int snapshot);

    Runner& runner_;
    Saver& saver_;
    ConvergencePanel* convergence_;
    Panel* plans_;
    GeometryPanel* geometry_;
    QLabel* repaired_;
    ReplayBar* replay_;
    std::array<View, 2> views_;
    std::vector<RunPtr> selected_;
    ReadyProblemPtr subject_; ///< the curves are those on its data
    QList<QAction*> exports_;
    QList<QAction*> resultExports_;
    std::weak_ptr<const ReadyProblem> lastProblem_;
    QList<int> sizesForOne_; ///< of the splitter, while two plans have widened their pane
    QTimer curvesDue_;
};

} // namespace otlab
