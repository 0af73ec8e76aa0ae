#pragma once

#include "window/page.h"
#include "window/run_board.h"

namespace otlab {

class InputPicker;
class MethodForm;
class Notice;
class ProblemForm;
class RunsPanel;
class StopForm;
struct Example;

class TransportPage : public Page {
    Q_OBJECT

public:
    explicit TransportPage(Saver& saver);

    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste(const QMimeData& clipboard) override;
    void reload() override;

    [[nodiscard]] Runner& runner() { return runner_; }

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    using Planner = std::function<std::vector<RunPtr>(const CasePtr&, const Options&)>;

    Sidebar* makeSidebar();
    void makeCommands();
    void connectRunner();

    void setSetup(const Setup& setup, const Options& options);
    void showKind();
    void setupChanged();
    void adopt(const CasePtr& problem);
    void loadCostFile(const QString& path);
    InputPicker* nextPicker();

    /// Queues what `plan` makes of the form, as soon as the problem is ready.
    bool queue(const Planner& plan);
    void queueIfReady();
    void showSelection();
    void showStatus();
    void copyCommand();

    InputPicker* source_;
    InputPicker* target_;
    ProblemForm* problemForm_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    Notice* problemNotice_;
    Notice* runNotice_;
    Runner runner_;
    RunBoard board_;
    RunsPanel* runs_;
    CasePtr problem_;
    TransportState stored_;
    Planner waiting_;
    bool targetIsNext_ = false;
    Job preparing_;
    Job loadingCosts_;
};

} // namespace otlab
