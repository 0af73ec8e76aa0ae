#pragma once

#include "workspace/saver.h"

#include <QMap>
#include <QWidget>
#include <optional>

class QMimeData;

namespace otlab {

class Pacer;
class Sidebar;

/// One tab of the main window. It says which commands belong in which menu while it is showing.
class Page : public QWidget {
    Q_OBJECT

public:
    enum class Menu : std::uint8_t { Open, Export, Edit, Run, Examples };

    [[nodiscard]] QList<QAction*> commands(Menu menu) const { return commands_.value(menu); }
    [[nodiscard]] const QString& status() const { return status_; }
    /// From 0 to 1 while it works.
    [[nodiscard]] std::optional<double> progress() const { return progress_; }

    /// It is being shown. If it is still empty, it loads its example.
    virtual void welcome() = 0;
    virtual void open(const QStringList& /*paths*/) {}
    virtual void paste(const QMimeData& /*data*/) {}
    virtual void reload() {}

signals:
    void statusChanged();
    /// Something changed that is worth saving.
    void edited();
    void opened(const QString& path);

protected:
    Page(const QString& title, Saver& saver);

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
    QString status_;
    std::optional<double> progress_;
};

} // namespace otlab
