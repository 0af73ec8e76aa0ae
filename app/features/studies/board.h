#pragma once

#include "core/jobs/job.h"
#include "features/studies/model/study.h"
#include "widgets/panel.h"

class QComboBox;
class QStackedWidget;

namespace otlab {

class ConvergencePlot;
class Saver;
class ScenePlot;

/// One of a study's figures at a time. Until the user chooses one, it follows the run in hand.
class StudyBoard : public Panel {
public:
    explicit StudyBoard(Saver& saver);

    void setStudy(const Study& study, std::vector<RunPtr> runs);
    /// Draws this run on top, in a figure that has it.
    void highlight(const RunPtr& run, bool byUser);
    /// The runs have ended, so unless the user chose a figure, it goes back to the first.
    void rewind();
    /// Something has happened to this run.
    void touch(const RunPtr& run);
    /// Asks where to export the figure that is showing.
    void exportFigure();

private:
    [[nodiscard]] const StudyFigure* figure() const;
    void redraw(bool sameSubject);

    const Study* study_ = nullptr;
    std::vector<RunPtr> runs_;
    RunPtr current_;
    bool follows_ = true;
    QComboBox* choice_;
    QStackedWidget* stack_;
    ConvergencePlot* curves_;
    ScenePlot* scene_;
    QList<QAction*> exports_;
    Job drawing_;
};

} // namespace otlab
