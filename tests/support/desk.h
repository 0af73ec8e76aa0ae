#pragma once

#include "support/scratch.h"
#include "window/main_window.h"

#include <QDialog>
#include <functional>

namespace otlab::testing {

/// The real window, with settings and files of its own, and the means to work it as a user would.
class Desk {
public:
    /// Deals with a dialog, or returns false to be asked again.
    using Answer = std::function<bool(QDialog&)>;

    explicit Desk(const QString& page);

    [[nodiscard]] const Scratch& files() const { return files_; }
    [[nodiscard]] MainWindow& window() const { return *window_; }

    /// A widget of the page that is showing, by its object name or accessible name. Throws if there is none.
    template <class Widget>
    [[nodiscard]] Widget& find(const QString& name = {}) const
    {
        for (Widget* widget : window_->page()->findChildren<Widget*>()) {
            if (name.isEmpty() || widget->objectName() == name || widget->accessibleName() == name)
                return *widget;
        }
        throw std::runtime_error("there is no widget " + name.toStdString());
    }

    /// Clicks the button with this text.
    void click(const QString& text) const;
    /// Triggers a command, and answers its dialogs in turn. Returns whether all of them came.
    [[nodiscard]] bool command(const QString& text, const QList<Answer>& answers = {}) const;
    /// The same for anything else that opens dialogs.
    [[nodiscard]] static bool answering(const QList<Answer>& answers, const std::function<void()>& act);
    /// The messages that can be seen, a line each.
    [[nodiscard]] QString notices() const;

    /// Types these into a file dialog.
    static Answer choose(const QStringList& paths);
    /// Presses the button with this text.
    static Answer press(const QString& text);
    /// Presses OK, once it is enabled.
    static bool accept(QDialog& dialog);

private:
    Scratch files_;
    std::unique_ptr<MainWindow> window_;
};

} // namespace otlab::testing
