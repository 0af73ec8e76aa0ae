#pragma once

#include <QDialog>

#include <array>
#include <optional>

class QDialogButtonBox;
class QVBoxLayout;

/// File dialogs that start in the folder last used for the same `purpose`.
namespace otlab::ask {

QString dataFilter();
QString photoFilter();

QString fileToOpen(QWidget* parent, const QString& title, const QString& purpose, const QString& filter);
QStringList filesToOpen(QWidget* parent, const QString& title, const QString& purpose, const QString& filter);
/// The path ends in one of the suffixes, or is empty. `name` is the suggestion, without a suffix.
QString fileToSave(QWidget* parent, const QString& title, const QString& purpose, const QString& name,
                   const QStringList& suffixes);
QString folder(QWidget* parent, const QString& title, const QString& purpose);

/// Which of two places a paste or a single file is for: the first that is vacant, and otherwise the user is
/// asked. Nothing if they cancel.
std::optional<int> destination(QWidget* parent, const QString& what, const std::array<QString, 2>& names,
                               std::array<bool, 2> areVacant);

} // namespace otlab::ask

namespace otlab {

/// A dialog with some widgets above its two buttons.
class Dialog : public QDialog {
public:
    Dialog(QWidget* parent, const QString& title, const QString& acceptText);

    void add(QWidget* widget, bool stretches = false);
    void add(QLayout* layout);
    /// A further button, which leaves the dialog open.
    void addButton(const QString& text, const std::function<void()>& act);
    void setAcceptable(bool acceptable);
    void setCancellable(bool cancellable);
    /// Runs it until it is cancelled, or accepted and `finish` does not throw. A message stays in the dialog.
    bool ask(const std::function<void()>& finish = {});

private:
    QVBoxLayout* layout_;
    QDialogButtonBox* buttons_;
};

} // namespace otlab
