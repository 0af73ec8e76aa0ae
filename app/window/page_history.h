#pragma once

#include <QUndoStack>
#include <functional>

namespace otlab {

/// Undo and Redo for the times when something on a page is replaced. Each swaps what the page holds
/// now for what it held, so neither loses anything.
class PageHistory : public QObject {
public:
    /// It owns what was replaced, and exchanges that with the page's at every call.
    using Swap = std::function<void()>;

    explicit PageHistory(QObject* page);

    [[nodiscard]] const QList<QAction*>& commands() const { return commands_; }

    /// `cause` completes "Undo ...".
    void keep(const QString& cause, Swap swap);
    void clear() { stack_.clear(); }

private:
    QUndoStack stack_;
    QList<QAction*> commands_;
};

} // namespace otlab
