#include "window/page.h"

#include "core/jobs/pacer.h"
#include "widgets/parts.h"
#include "widgets/run_controls.h"
#include "widgets/sidebar.h"
#include "window/page_history.h"

#include <QAction>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>

namespace otlab {

Page::Page(const QString& title, Saver& saver) : saver_(saver), hint_(makeLabel({}, "hint", true))
{
    setObjectName(title.toLower());
    setWindowTitle(title);
    hint_->setObjectName("What to notice");
    hint_->hide();
    connect(this, &Page::opened, this, &Page::dropHint);
    for (const auto change : {&Page::edited, &Page::adjusted})
        connect(this, change, this, [this] { onlyWelcome_ = false; });
    connect(this, &Page::edited, this, [this] { holdsOwnWork_ = true; });
}

void Page::welcome()
{
    if (!firstExample_ || !isEmpty())
        return;
    firstExample_();
    onlyWelcome_ = true;
    holdsOwnWork_ = false;
}

void Page::replaceContents(const Workspace& workspace)
{
    onlyWelcome_ = false;
    holdsOwnWork_ = true;
    if (history_)
        history_->clear();
    dropHint();
    restore(workspace);
}

Workspace Page::contents()
{
    Workspace workspace;
    store(workspace);
    return workspace;
}

void Page::offerUndo()
{
    history_ = new PageHistory(this);
    addCommands(Menu::Edit, history_->commands());
}

void Page::keepForUndo(const QString& cause, Workspace replaced)
{
    keepSwap(cause, [this, other = std::move(replaced)]() mutable {
        dropHint();
        restore(std::exchange(other, contents()));
    });
}

void Page::keepSwap(const QString& cause, std::function<void()> swap)
{
    history_->keep(cause, [this, swap = std::move(swap)] {
        swap();
        emit edited();
    });
}

void Page::dropHint()
{
    hint_->hide();
}

void Page::keyPressEvent(QKeyEvent* event)
{
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    QWidget* field = qobject_cast<QLineEdit*>(focusWidget());
    while (field && field->objectName() != "sidebar")
        field = field->parentWidget();
    if (isEnter && field && run_)
        run_->trigger();
    else
        QWidget::keyPressEvent(event);
}

void Page::addExample(const QString& title, const QString& hint, const std::function<void()>& load)
{
    const auto show = [this, hint, load] {
        load();
        hint_->setText(hint);
        hint_->show();
    };
    if (!firstExample_)
        firstExample_ = show;
    addCommand(Menu::Examples, title, [this, show] {
        if (std::exchange(holdsOwnWork_, false) && history_ && !isEmpty())
            keepOwnWork();
        show();
        emit adjusted();
    });
}

void Page::layOut(Sidebar* sidebar, QWidget* content)
{
    auto* margins = new QVBoxLayout;
    margins->setContentsMargins(8, 8, 8, 8);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(sidebar);
    layout->addLayout(margins, 1);
    margins->setSpacing(6);
    margins->addWidget(hint_);
    margins->addWidget(content, 1);
}

QAction* Page::addCommand(Menu menu, const QString& text, const std::function<void()>& act,
                          const QKeySequence& shortcut, const QString& iconName)
{
    QAction* action = makeAction(this, text, iconName, shortcut);
    connect(action, &QAction::triggered, this, act);
    commands_[menu] << action;
    return action;
}

QString Page::status() const
{
    return progress_ && pacer_ && pacer_->paused() ? "Paused   ·   " + status_ : status_;
}

void Page::setStatus(const QString& text, std::optional<double> progress)
{
    status_ = text;
    progress_ = progress;
    emit statusChanged();
}

QWidget* Page::makeRunControls(const QString& verb, Pacer& pacer, const std::function<bool()>& run,
                               const std::function<void()>& stop, const std::function<bool()>& busy)
{
    auto* controls = new RunControls(verb);
    pacer_ = &pacer;
    run_ = controls->commands().front();
    addCommands(Menu::Run, controls->commands());
    const auto showState = [=, &pacer] { controls->setState(busy(), pacer.paused()); };
    connect(this, &Page::statusChanged, controls, showState);
    connect(controls, &RunControls::runRequested, this, run);
    connect(controls, &RunControls::stopRequested, this, stop);
    connect(controls, &RunControls::paceChanged, this, [&pacer](double pace) { pacer.setPace(pace); });
    connect(controls, &RunControls::pauseChanged, this, [this, &pacer](bool paused) {
        pacer.setPaused(paused);
        emit statusChanged();
    });
    connect(controls, &RunControls::stepRequested, this, [=, &pacer] {
        if (busy()) {
            pacer.step();
        } else {
            pacer.setPaused(true);
            if (!run())
                pacer.setPaused(false);
        }
        showState();
    });
    return controls;
}

} // namespace otlab
