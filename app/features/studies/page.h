#pragma once

#include "core/runs/runner.h"
#include "features/studies/model/state.h"
#include "features/studies/model/study_table.h"
#include "window/page.h"

class QCheckBox;
class QComboBox;
class QLabel;
class QListWidget;
class QTableView;

namespace otlab {

class Notice;
class Panel;
class StudyBoard;

/// Each study keeps its latest runs. One runs at a time, and goes on while another is looked at.
class StudiesPage : public Page {
    Q_OBJECT

public:
    explicit StudiesPage(Saver& saver);

    void store(Workspace& workspace) override;
    [[nodiscard]] bool takesInputs() const override { return false; }

protected:
    [[nodiscard]] bool isEmpty() const override { return states_.empty(); }
    void restore(const Workspace& workspace) override;

private:
    Sidebar* makeSidebar();
    QWidget* makeContent();
    void connectRunner();

    [[nodiscard]] const Study& chosen() const;
    [[nodiscard]] bool busy() const { return runner_.active() || planning_.busy(); }
    bool run();
    void dropUnfinished();
    void showStudy();
    void showStatus();

    QListWidget* list_;
    QCheckBox* quick_;
    QComboBox* draws_;
    Notice* notice_;
    QLabel* about_;
    QLabel* claim_;
    QLabel* citation_;
    StudyBoard* board_;
    Panel* results_;
    StudyTable table_;
    QTableView* tableView_;
    QAction* exportTable_ = nullptr;
    std::map<QString, StudyState> states_;
    Runner runner_;
    Job planning_;
};

} // namespace otlab
