#pragma once

#include "features/transport/model/state.h"
#include "features/transport/setup_editor.h"
#include "window/page.h"
#include "window/runs/run_board.h"

namespace otlab {

class MethodForm;
class Notice;
class PanelStack;
class RunsPanel;
class ShipmentsPanel;
class StopForm;

class TransportPage : public Page {
    Q_OBJECT

public:
    explicit TransportPage(Saver& saver);

    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste(const QMimeData& clipboard) override;
    void reload() override;
    bool takePair(const Setup& setup, const Options& options) override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    using Planner = std::function<std::vector<RunPtr>(const ReadyProblemPtr&, const Options&)>;

    Sidebar* makeSidebar();
    void makeCommands();
    void connectRunner();

    void setOptions(const Options& options);
    void showKind();
    void leaveExampleMethod();
    bool run();

    /// Queues what `plan` makes of the form, as soon as the problem is ready.
    bool queue(const Planner& plan);
    void queueIfReady();
    void showSelection();
    void showStatus();
    void copyCommand();

    SetupEditor setup_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    Notice* runNotice_;
    Runner runner_;
    RunBoard board_;
    RunsPanel* runs_;
    ShipmentsPanel* shipments_;
    PanelStack* besidePlan_;
    bool methodIsExamples_ = false;
    Problem storedFormulation_;
    Options storedOptions_;
    Planner waiting_;
};

} // namespace otlab
