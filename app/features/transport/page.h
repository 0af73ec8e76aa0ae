#pragma once

#include "features/transport/model/state.h"
#include "features/transport/results.h"
#include "features/transport/setup_editor.h"
#include "window/page.h"

class QCheckBox;

namespace otlab {

class MethodForm;
class Notice;
class StopForm;

/// The form, and what decides when to solve it: a press of Run, any change in live mode, and new files for
/// someone who has not chosen a method.
class TransportPage : public Page {
    Q_OBJECT

public:
    explicit TransportPage(Saver& saver);

    [[nodiscard]] bool hasWorkInHand() const override;
    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste() override;
    void reload() override;
    bool takePair(const Setup& setup, const Options& options) override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;
    void keepOwnWork() override { keepSetup("example"); }

private:
    using Planner = std::function<std::vector<RunPtr>(const ReadyProblemPtr&, const Options&)>;
    enum class Method : std::uint8_t { Unchosen, OfExample, Chosen };

    /// What Undo brings back.
    struct Shown {
        Setup setup;
        std::vector<RunPtr> selected;
    };

    Sidebar* makeSidebar();
    void makeCommands();
    void makeRunCommands();
    void connectForm();
    void connectResults();

    void setOptions(const Options& options, Method whose);
    [[nodiscard]] Setup currentSetup();
    /// For Undo, before the inputs or the formulation are replaced.
    void keepSetup(const QString& cause);
    void display(Shown shown);
    void keepLiveRun();
    void keepRunsBeforeReload();
    /// The kind, the cost and the method, of which an example's caption speaks.
    [[nodiscard]] QString subject();
    void showKind();
    void leaveExample();
    void edit(bool isSource, const Measure& measure, bool begins);

    bool run();
    void solveLive(bool eased = false);
    void offerToWatch(const RunPtr& run);
    /// Queues what `plan` makes of the form, as soon as the problem is ready.
    bool queue(const Planner& plan);
    void queueIfReady();
    void submit(const std::vector<RunPtr>& runs);
    void showStatus();
    void copyCommand();

    SetupEditor setup_;
    MethodForm* methodForm_;
    QCheckBox* live_;
    StopForm* stopForm_;
    Notice* runNotice_;
    Runner runner_;
    Results results_;
    Method method_ = Method::Unchosen;
    Problem storedFormulation_;
    Options storedOptions_;
    QString examplesSubject_;
    std::weak_ptr<Run> offered_;   ///< the exact answer that the notice speaks of
    std::vector<RunPtr> toSelect_; ///< once the problem is ready
    Planner waiting_;
    bool waitsQuietly_ = false; ///< nobody pressed Run, so a problem that is not ready is no fault
};

} // namespace otlab
