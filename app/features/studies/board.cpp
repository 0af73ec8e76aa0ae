#include "features/studies/board.h"

#include "features/studies/scenes.h"
#include "widgets/parts.h"
#include "window/plot_export.h"

#include <QComboBox>
#include <QMenu>
#include <QStackedWidget>
#include <QToolButton>

namespace otlab {

StudyBoard::StudyBoard(Saver& saver)
    : Panel("Figure"), choice_(makeComboBox({}, "Figure", "flat")), stack_(new QStackedWidget),
      curves_(new ConvergencePlot), scene_(new ScenePlot("Figure"))
{
    const std::array menus{new QMenu(this), new QMenu(this)};
    QToolButton* options = makeMenuButton(menus[0], "Figure options");
    for (Plot* plot : std::initializer_list<Plot*>{curves_, scene_})
        exports_ << addPlotCommands(menus.at(stack_->addWidget(plot)), plot, saver);
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    addControl(choice_);
    addControl(options);
    addBody(stack_);
    connect(stack_, &QStackedWidget::currentChanged, options,
            [=](int shown) { options->setMenu(menus.at(std::max(0, shown))); });
    connect(choice_, &QComboBox::activated, this, [this] {
        follows_ = false;
        redraw(false);
    });
}

const StudyFigure* StudyBoard::figure() const
{
    return study_ ? &study_->figures.at(choice_->currentIndex()) : nullptr;
}

void StudyBoard::setStudy(const Study& study, std::vector<RunPtr> runs)
{
    study_ = &study;
    runs_ = std::move(runs);
    current_.reset();
    follows_ = true;
    setTitle(study.title);
    choice_->clear();
    for (const StudyFigure& each : study.figures)
        choice_->addItem(each.title);
    choice_->setVisible(choice_->count() > 1);
    redraw(false);
}

void StudyBoard::highlight(const RunPtr& run, bool byUser)
{
    current_ = run;
    const auto hasRun = [&](const StudyFigure& each) { return !each.among({run}).empty(); };
    const auto found = std::ranges::find_if(study_->figures, hasRun);
    const bool moves = (byUser || follows_) && !hasRun(*figure()) && found != study_->figures.end();
    follows_ &= !byUser;
    if (moves)
        choice_->setCurrentIndex(static_cast<int>(found - study_->figures.begin()));
    redraw(!moves);
}

void StudyBoard::rewind()
{
    if (follows_ && choice_->currentIndex() > 0)
        setStudy(*study_, runs_);
}

void StudyBoard::touch(const RunPtr& run)
{
    const bool live = figure()->type == StudyFigure::Type::Convergence;
    if ((live || run->result) && std::ranges::count(figure()->among(runs_), run) > 0)
        redraw(true);
}

void StudyBoard::exportFigure()
{
    exports_.at(stack_->currentIndex())->trigger();
}

void StudyBoard::redraw(bool sameSubject)
{
    const StudyFigure& shown = *figure();
    const std::vector<RunPtr> runs = shown.among(runs_);
    const QString placeholder = runs_.empty()  ? "Press Run. Everything is computed afresh."
                                : runs.empty() ? "None of this figure's runs were made."
                                               : "Waiting for this figure's runs…";
    if (!sameSubject) {
        drawing_.abandon();
        curves_->setView(shown.view);
        scene_->setScene({}, false);
    }
    if (shown.type == StudyFigure::Type::Convergence) {
        stack_->setCurrentWidget(curves_);
        curves_->setPlaceholder(placeholder);
        curves_->setCurves(studyCurves(runs, current_));
        return;
    }
    stack_->setCurrentWidget(scene_);
    scene_->setPlaceholder(placeholder);
    drawing_.follow([this, type = shown.type, copies = snapshotOf(runs)](const std::stop_token& /*quick*/) {
        return [this, scene = studyScene(type, copies)] { scene_->setScene(scene); };
    });
}

} // namespace otlab
