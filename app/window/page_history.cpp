#include "window/page_history.h"

#include <QAction>

namespace otlab {

namespace {

class Replacement final : public QUndoCommand {
public:
    Replacement(const QString& cause, PageHistory::Swap swap) : QUndoCommand(cause), swap_(std::move(swap)) {}

    void undo() override { swap_(); }

    void redo() override
    {
        // The stack calls this as the command is pushed, when the page makes the change itself.
        if (std::exchange(pushed_, true))
            swap_();
    }

private:
    PageHistory::Swap swap_;
    bool pushed_ = false;
};

} // namespace

PageHistory::PageHistory(QObject* page)
    : QObject(page), commands_{stack_.createUndoAction(this, "&Undo"), stack_.createRedoAction(this, "&Redo")}
{
    stack_.setUndoLimit(30); // each may hold a photo
    commands_[0]->setObjectName("Undo");
    commands_[0]->setShortcut(QKeySequence::Undo);
    commands_[1]->setObjectName("Redo");
    commands_[1]->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_Z);
}

void PageHistory::keep(const QString& cause, Swap swap)
{
    stack_.push(new Replacement(cause, std::move(swap)));
}

} // namespace otlab
