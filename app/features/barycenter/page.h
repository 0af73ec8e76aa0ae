#pragma once

#include "features/barycenter/model/runner.h"
#include "window/page.h"

namespace otlab {

class ConvergencePanel;
class MethodForm;
class Notice;
class NumberField;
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
    void paste() override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    using Masses = std::vector<double>;

    Sidebar* makeSidebar();
    void makeCommands();
    void setState(BarycenterState state);
    void makeRoomForOwnData();

    void userChangedInputs();
    void inputsChanged();
    void followWeights();
    void showInputs(const BarycenterState& state);
    void suitMethod(const BarycenterState& state);
    bool solve();
    void showAnswer();
    void showMasses(const Masses& masses);
    void showProgress();

    WeightedInputs* inputs_;
    ProblemForm* problemForm_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    NumberField* bins_;
    Notice* notice_;
    ScenePanel* result_;
    ScenePanel* given_;
    ConvergencePanel* convergence_;
    QList<QAction*> needAnswer_;
    std::vector<InputPtr> example_;
    std::vector<InputPtr> binned_; ///< the inputs as they are drawn
    bool methodChosen_ = false;
    bool examplesRules_ = false; ///< the rules for stopping are still the example's
    bool readingOwed_ = false;   ///< the inputs have not yet been read together
    bool solveOwed_ = false;     ///< once the inputs have loaded
    QTimer grace_;
    Masses withheld_; ///< the latest iterate within that time
    BarycenterRunner runner_;
};

} // namespace otlab
