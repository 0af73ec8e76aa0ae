#pragma once

#include "core/jobs/saver.h"
#include "core/storage/workspace.h"

#include <QMap>
#include <QWidget>
#include <optional>

class QLabel;

namespace otlab {

class Pacer;
class PageHistory;
class Sidebar;

/// One tab of the main window. It says which commands belong in which menu while it is showing.
class Page : public QWidget {
    Q_OBJECT

public:
    using Maker = Page* (*)(Saver&);
    enum class Menu : std::uint8_t { Open, Export, Edit, Run, Examples };

    [[nodiscard]] QList<QAction*> commands(Menu menu) const { return commands_.value(menu); }
    [[nodiscard]] QString status() const;
    /// From 0 to 1 while it works.
    [[nodiscard]] std::optional<double> progress() const { return progress_; }

    /// It is being shown. If it is still empty, it loads its first example.
    void welcome();
    /// Whether it holds nothing but that, which is not worth storing.
    [[nodiscard]] bool showsOnlyItsWelcome() const { return onlyWelcome_; }
    /// Whether a run is going on that the user asked for, and whose result would be stored.
    [[nodiscard]] virtual bool hasWorkInHand() const { return progress_.has_value(); }

    /// Adds what it holds, unless it is empty.
    virtual void store(Workspace& workspace) = 0;
    /// Drops what it holds and any work in hand, and takes its part of the workspace.
    void replaceContents(const Workspace& workspace);
    /// Whether it can do anything with files and pastes.
    [[nodiscard]] virtual bool takesInputs() const { return true; }
    /// Whether the program should start on this page when it is given this file.
    [[nodiscard]] virtual bool claims(const QString& /*path*/) const { return false; }
    virtual void open(const QStringList& /*paths*/) {}
    virtual void paste() {}
    virtual void reload() {}
    /// Solves a problem that another page has chosen, and returns true, if that is what this page does.
    virtual bool takePair(const Setup& /*setup*/, const Options& /*options*/) { return false; }

signals:
    void statusChanged();
    /// Something changed that is worth saving.
    void edited();
    /// Something changed that is stored, but is no work in itself: the example, or a view.
    void adjusted();
    void opened(const QString& path);
    void pairChosen(const otlab::Setup& setup, const otlab::Options& options);

protected:
    Page(const QString& title, Saver& saver);

    [[nodiscard]] virtual bool isEmpty() const = 0;
    virtual void restore(const Workspace& workspace) = 0;
    /// For Undo, before an example replaces it.
    virtual void keepOwnWork() { keepForUndo("example", contents()); }
    [[nodiscard]] Workspace contents();

    /// Adds Undo and Redo, and has an example keep the work that it replaces.
    void offerUndo();
    /// The caption of an example does not come back with it.
    void keepForUndo(const QString& cause, Workspace replaced);
    /// For a part of the page. `swap` exchanges that part with its earlier value, so it undoes and redoes
    /// alike.
    void keepSwap(const QString& cause, std::function<void()> swap);

    /// `hint` says what to notice. It stands above the panels until the page gets other contents.
    void addExample(const QString& title, const QString& hint, const std::function<void()>& load);
    void dropHint();
    /// Enter in a field runs.
    void keyPressEvent(QKeyEvent* event) override;
    void layOut(Sidebar* sidebar, QWidget* content);
    QAction* addCommand(Menu menu, const QString& text, const std::function<void()>& act,
                        const QKeySequence& shortcut = {}, const QString& iconName = {});
    void addCommands(Menu menu, const QList<QAction*>& actions) { commands_[menu] += actions; }
    void setStatus(const QString& text, std::optional<double> progress = {});

    /// Makes the controls, adds them to the Run menu, and has them drive the pacer.
    /// `run` returns whether it started anything.
    QWidget* makeRunControls(const QString& verb, Pacer& pacer, const std::function<bool()>& run,
                             const std::function<void()>& stop, const std::function<bool()>& busy);

    [[nodiscard]] Saver& saver() const { return saver_; }

private:
    Saver& saver_;
    QMap<Menu, QList<QAction*>> commands_;
    std::function<void()> firstExample_;
    bool onlyWelcome_ = false;
    bool holdsOwnWork_ = false; ///< and not just an example
    PageHistory* history_ = nullptr;
    const Pacer* pacer_ = nullptr;
    QLabel* hint_;
    QAction* run_ = nullptr;
    QString status_;
    std::optional<double> progress_;
};

/// Brings `stored` up to date by `read`, unless that finds a field that is not allowed: a typing
/// mistake must not keep the rest of the work from being saved.
template <class Value, class Read>
const Value& lastValid(Value& stored, const Read& read)
{
    try {
        stored = read();
        return stored;
    } catch (const UsageError&) {
        return stored;
    }
}

} // namespace otlab
