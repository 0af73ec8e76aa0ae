#include "window/dialogs.h"

#include "core/jobs/job.h"
#include "io/photo.h"
#include "widgets/notice.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>
#include <QStyle>
#include <QVBoxLayout>

namespace otlab::ask {

namespace {

QString patterns(const QStringList& suffixes)
{
    return "*." + suffixes.join(" *.");
}

QStringList choose(QFileDialog& dialog, const QString& purpose, const QString& suggestion = {})
{
    const QString key = "folders/" + purpose;
    dialog.setDirectory(QSettings().value(key, QDir::currentPath()).toString());
    dialog.selectFile(suggestion);
    dialog.setViewMode(QFileDialog::List); // the columns of details are cut off in the application's font
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty())
        return {};
    QSettings().setValue(key, QFileInfo(dialog.selectedFiles().front()).absolutePath());
    return dialog.selectedFiles();
}

} // namespace

QString dataFilter()
{
    return "Tables, arrays and images (" +
           patterns(
               QStringList{"csv", "tsv", "txt", "dat", "xlsx", "npy", "npz", "mat", "mtx", "ply", "obj"} +
               io::readablePhotoSuffixes()) +
           ");;All files (*)";
}

QString photoFilter()
{
    return "Photos (" + patterns(io::readablePhotoSuffixes()) + ");;All files (*)";
}

QString fileToOpen(QWidget* parent, const QString& title, const QString& purpose, const QString& filter)
{
    QFileDialog dialog(parent, title, {}, filter);
    dialog.setFileMode(QFileDialog::ExistingFile);
    return choose(dialog, purpose).value(0);
}

QStringList filesToOpen(QWidget* parent, const QString& title, const QString& purpose, const QString& filter)
{
    QFileDialog dialog(parent, title, {}, filter);
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return choose(dialog, purpose);
}

QString fileToSave(QWidget* parent, const QString& title, const QString& purpose, const QString& name,
                   const QStringList& suffixes)
{
    QStringList filters;
    for (const QString& suffix : suffixes)
        filters << suffix.toUpper() + " (*." + suffix + ")";
    QFileDialog dialog(parent, title, {}, filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffixes.front());
    QObject::connect(&dialog, &QFileDialog::filterSelected, [&](const QString& filter) {
        dialog.setDefaultSuffix(suffixes.value(filters.indexOf(filter)));
    });
    const QString path = choose(dialog, purpose, name + "." + suffixes.front()).value(0);
    return path.isEmpty() || suffixes.contains(QFileInfo(path).suffix().toLower())
               ? path
               : path + "." + dialog.defaultSuffix();
}

QString folder(QWidget* parent, const QString& title, const QString& purpose)
{
    QFileDialog dialog(parent, title);
    dialog.setFileMode(QFileDialog::Directory);
    return choose(dialog, purpose).value(0);
}

std::optional<int> destination(QWidget* parent, const QString& what, const std::array<QString, 2>& names,
                               std::array<bool, 2> areVacant)
{
    if (areVacant[0] || areVacant[1])
        return areVacant[0] ? 0 : 1;
    QMessageBox box(QMessageBox::NoIcon, "OT Lab", "Which should " + what + " replace?",
                    QMessageBox::NoButton, parent);
    box.setTextFormat(Qt::PlainText);
    box.setInformativeText("Undo brings it back.");
    const QList<QAbstractButton*> buttons{box.addButton("&" + names[0], QMessageBox::AcceptRole),
                                          box.addButton("&" + names[1], QMessageBox::AcceptRole)};
    box.addButton("Cancel", QMessageBox::RejectRole);
    box.exec();
    const auto chosen = static_cast<int>(buttons.indexOf(box.clickedButton()));
    return chosen < 0 ? std::nullopt : std::optional(chosen);
}

} // namespace otlab::ask

namespace otlab {

Dialog::Dialog(QWidget* parent, const QString& title, const QString& acceptText)
    : QDialog(parent), layout_(new QVBoxLayout(this)),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel))
{
    setWindowTitle(title);
    setMinimumWidth(380);
    layout_->setSpacing(9);
    layout_->setContentsMargins(14, 14, 14, 12);
    layout_->addWidget(buttons_);
    QPushButton* accepting = buttons_->button(QDialogButtonBox::Ok);
    accepting->setText(acceptText);
    accepting->setProperty("role", "primary");
    style()->polish(accepting);
    connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void Dialog::add(QWidget* widget, bool stretches)
{
    layout_->insertWidget(layout_->count() - 1, widget, stretches ? 1 : 0);
}

void Dialog::add(QLayout* layout)
{
    layout_->insertLayout(layout_->count() - 1, layout);
}

void Dialog::addButton(const QString& text, const std::function<void()>& act)
{
    connect(buttons_->addButton(text, QDialogButtonBox::ResetRole), &QPushButton::clicked, this, act);
}

void Dialog::setAcceptable(bool acceptable)
{
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(acceptable);
}

void Dialog::setCancellable(bool cancellable)
{
    buttons_->button(QDialogButtonBox::Cancel)->setVisible(cancellable);
}

bool Dialog::ask(const std::function<void()>& finish)
{
    auto* notice = new Notice;
    add(notice);
    // The buttons were made first, and belong last in the order of tabbing.
    buttons_->setParent(nullptr);
    layout_->addWidget(buttons_);
    buttons_->button(QDialogButtonBox::Ok)->setDefault(true);
    while (exec() == Accepted) {
        try {
            if (finish)
                finish();
            return true;
        } catch (const std::exception& error) {
            notice->complain(messageOf(error));
        }
    }
    return false;
}

} // namespace otlab
