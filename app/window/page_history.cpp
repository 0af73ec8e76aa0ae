#include "window/page_history.h"

#include <QAction>

namespace otlab {

namespace {

class Replacement final : public QUndoCommand {
public:
    Replacement(const QString& cause, Workspace replaced, PageHistory::Trade trade)
        : QUndoCommand(cause), other_(std::move(replaced)), trade_(std::move(trade))
    {
    }

    void undo() override { other_ = trade_(other_); }

    void redo() override
    {
        // The stack calls this as the command is pushed, when the page replaces its contents itself.
        if (std::exchange(pushed_, true))
            other_ = trade_(other_);
    }

private:
    Workspace other_;
    PageHistory::Trade trade_;
    bool pushed_ = false;
};

} // namespace

PageHistory::PageHistory(QObject* page, Trade trade)
    : QObject(page), trade_(std::move(trade)),
      commands_{stack_.createUndoAction(this, "&Undo"), stack_.createRedoAction(this, "&Redo")}
{
    stack_.setUndoLimit(10); // each may hold two photos
    commands_[0]->setObjectName("Undo");
    commands_[0]->setShortcut(QKeySequence::Undo);
    commands_[1]->setObjectName("Redo");
    commands_[1]->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_Z);
}

void PageHistory::keep(const QString& cause, Workspace replaced)
{
    stack_.push(new Replacement(cause, std::move(replaced), trade_));
}

} // namespace otlab
