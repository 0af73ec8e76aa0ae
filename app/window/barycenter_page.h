#pragma once

#include "window/page.h"
#include "workspace/live_job.h"

namespace otlab {

class ConvergencePanel;
class MethodForm;
class Notice;
class ProblemForm;
class ScenePanel;
class StopForm;
class WeightedInputs;

/// It solves again whenever anything changes, so the barycenter follows the sliders.
class BarycenterPage : public Page {
    Q_OBJECT

public:
    explicit BarycenterPage(Saver& saver);

    [[nodiscard]] bool hasWorkInHand() const override { return false; } // it solves again by itself
    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste(const QMimeData& clipboard) override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    using Masses = std::vector<double>;

    Sidebar* makeSidebar();
    void makeCommands();
    void setState(const BarycenterState& state);
    void makeRoomForOwnData();

    void userChangedInputs();
    void inputsChanged();
    void followWeights();
    bool solve();
    void take(const Feed<Masses>::Update& update);
    void finish(const BarycenterState::Answer& answer);
    void showMasses(const Masses& masses);
    void showProgress();

    WeightedInputs* inputs_;
    ProblemForm* problemForm_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    Notice* notice_;
    ScenePanel* result_;
    ScenePanel* given_;
    ConvergencePanel* convergence_;
    QList<QAction*> needAnswer_;
    BarycenterState state_; ///< what is being solved, or was
    std::vector<InputPtr> example_;
    bool examplesRules_ = false; ///< the rules for stopping are still the example's
    std::vector<Record> history_;
    Index iteration_ = 0;
    bool readingOwed_ = false; ///< the inputs have not yet been read together
    bool solveOwed_ = false;   ///< once the inputs have loaded
    QTimer grace_;
    Masses withheld_; ///< the latest iterate within that time
    LiveJob<Masses> solving_;
};

} // namespace otlab
