#pragma once

#include "workspace/workspace.h"

#include <QUndoStack>

namespace otlab {

/// Undo and Redo for the times when a page's contents are replaced whole. Each trades what the page
/// holds now for what it held, so neither loses anything.
class PageHistory : public QObject {
public:
    /// Gives the page these contents, and returns those that it had.
    using Trade = std::function<Workspace(const Workspace&)>;

    PageHistory(QObject* page, Trade trade);

    [[nodiscard]] const QList<QAction*>& commands() const { return commands_; }

    /// `cause` completes "Undo ...".
    void keep(const QString& cause, Workspace replaced);
    void clear() { stack_.clear(); }

private:
    Trade trade_;
    QUndoStack stack_;
    QList<QAction*> commands_;
};

} // namespace otlab
