#include "window/document.h"
#include "io/files.h"

#include "widgets/parts.h"
#include "window/dialogs.h"
#include "window/preferences.h"

#include <QAction>
#include <QDateTime>
#include <QFileInfo>
#include <QMessageBox>
#include <QPushButton>
#include <QScopedValueRollback>

namespace otlab {

namespace {

using namespace std::chrono_literals;

/// The first answer is the default, the second drops the work, and Escape gives neither.
QMessageBox::ButtonRole askAbout(QWidget* window, const QString& question, const QString& detail,
                                 const QString& keep, const QString& neither,
                                 const QString& drop = "&Discard")
{
    QMessageBox box(QMessageBox::NoIcon, "OT Lab", question, QMessageBox::NoButton, window);
    box.setTextFormat(Qt::PlainText);
    box.setInformativeText(detail);
    QPushButton* keeping = makeButton(keep, "primary");
    box.addButton(keeping, QMessageBox::AcceptRole);
    box.addButton(drop, QMessageBox::DestructiveRole);
    box.addButton(neither, QMessageBox::RejectRole);
    box.setDefaultButton(keeping);
    box.exec();
    return box.buttonRole(box.clickedButton());
}

/// A file that has been saved again since the copy was made holds work that the copy lacks.
bool mayReplace(const QString& origin, const QString& copy)
{
    const QFileInfo file(origin);
    return file.isFile() && file.lastModified() <= QFileInfo(copy).lastModified();
}

bool hasChanged(const QString& path, const QString& version)
{
    const QString now = io::versionOf(path);
    return !now.isEmpty() && now != version;
}

} // namespace

Document::Document(QWidget* window, Saver& saver, Contents pages)
    : window_(window), saver_(saver), pages_(std::move(pages))
{
    const auto add = [this](const QString& text, const QKeySequence& shortcut,
                            const std::function<void()>& act) {
        connect(commands_.emplace_back(makeAction(this, text, {}, shortcut)), &QAction::triggered, this, act);
    };
    add("&New workspace", QKeySequence::New, [this] { startAnew(); });
    add("Open &workspace…", Qt::CTRL | Qt::SHIFT | Qt::Key_O, [this] {
        open(ask::filesToOpen(window_, "Open one or more workspaces", "workspaces", "Workspaces (*.otlab)"));
    });
    add("Sa&ve workspace", QKeySequence::Save, [this] { save(false); });
    add("Save workspace &as…", Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { save(true); });

    copyDue_.setSingleShot(true);
    connect(&copyDue_, &QTimer::timeout, this, &Document::keepCopy);
    connect(&opening_, &Job::failed, this, &Document::failed);
    connect(&opening_, &Job::busyChanged, this, &Document::openingChanged);
    connect(
        &recovery_, &Recovery::failed, this,
        [this](const QString& message) { emit failed("Unsaved work would not survive a crash: " + message); },
        Qt::SingleShotConnection);
    setState({}, false);
}

void Document::setState(const QString& path, bool modified)
{
    path_ = path;
    window_->setWindowTitle((path.isEmpty() ? "Untitled" : QFileInfo(path).completeBaseName()) +
                            "[*] – OT Lab");
    window_->setWindowModified(modified);
    if (!path.isEmpty())
        preferences::addRecentFile({"workspace", path});
    if (!modified)
        forget();
}

void Document::touch()
{
    ++revision_;
    window_->setWindowModified(true);
    // Copies take a twentieth of the time at most, so that they do not slow the solver.
    const auto wait = std::clamp<std::chrono::milliseconds>(20 * recovery_.effort(), 2s, 5min);
    if (!copyDue_.isActive() || copyDue_.remainingTimeAsDuration() > wait)
        copyDue_.start(wait);
}

void Document::adjust()
{
    if (!path_.isEmpty() || window_->isWindowModified())
        touch();
}

void Document::keepCopy()
{
    Workspace copy = pages_.snapshot();
    copy.origin = path_;
    recovery_.keep(std::move(copy));
    if (pages_.working())
        copyDue_.start(std::max<std::chrono::milliseconds>(20 * recovery_.effort(), 1min));
}

void Document::forget()
{
    copyDue_.stop();
    recovery_.discard();
}

bool Document::mayLeave(const std::function<void()>& retry)
{
    if (leaving_ || (!window_->isWindowModified() && !pages_.working()))
        return true;
    const QString name =
        path_.isEmpty() ? "this work as a workspace" : "the changes to " + QFileInfo(path_).fileName();
    const auto answer =
        askAbout(window_, "Save " + name + "?",
                 "A workspace holds the inputs, the settings and the runs of every page.", "&Save", "Cancel");
    if (answer == QMessageBox::AcceptRole)
        save(false, retry);
    return answer == QMessageBox::DestructiveRole;
}

void Document::startAnew()
{
    if (!mayLeave([this] { startAnew(); }))
        return;
    opening_.abandon();
    pages_.restore({});
    ++contents_;
    setState({}, false);
}

void Document::save(bool asksName, const std::function<void()>& then)
{
    if (!asksName && !saver_.busy() && hasChanged(path_, *version_)) {
        const auto answer = askAbout(
            window_, QFileInfo(path_).fileName() + " has been changed by another window or program.",
            "Replacing it would lose those changes. Under another name both are kept, and they can be opened together.",
            "Save &as…", "Cancel", "&Replace");
        if (answer != QMessageBox::AcceptRole && answer != QMessageBox::DestructiveRole)
            return;
        asksName = answer == QMessageBox::AcceptRole;
        if (!asksName)
            *version_ = io::versionOf(path_);
    }
    const QString path =
        asksName || path_.isEmpty()
            ? ask::fileToSave(window_, "Save the workspace", "workspaces",
                              path_.isEmpty() ? "workspace" : QFileInfo(path_).completeBaseName(), {"otlab"})
            : path_;
    if (path.isEmpty())
        return;
    const auto version =
        asksName || path_.isEmpty() ? std::make_shared<QString>(io::versionOf(path)) : version_;
    saver_.save(
        path,
        [path, version, workspace = pages_.snapshot()](const std::stop_token& stop) {
            if (hasChanged(path, *version))
                io::fail(path, "another window or program has changed it; save under another name");
            saveWorkspace(path, workspace, stop);
            *version = io::versionOf(path);
        },
        [=, this, revision = revision_, contents = contents_] {
            if (contents != contents_)
                return;
            version_ = version;
            setState(path, revision != revision_);
            if (!then)
                return;
            // Not from within the saver's own delivery. What a run has added since is not asked about again.
            QTimer::singleShot(0, this, [this, then] {
                const QScopedValueRollback decided(leaving_, true);
                then();
            });
        });
}

void Document::load(const QStringList& paths, const Loaded& loaded)
{
    opening_.start([=, this, revision = revision_](const std::stop_token& stop) {
        std::vector<Workspace> all;
        for (const QString& path : paths)
            all.push_back(parseWorkspace(path, io::readFile(path), pages_.readers, stop));
        return [=, this, workspace = merged(all)] {
            // The pages stay alive while it loads, so there may be new work to ask about.
            QTimer::singleShot(0, this, [=, this] { adopt(workspace, revision != revision_, loaded); });
        };
    });
}

void Document::adopt(const Workspace& workspace, bool asks, const Loaded& loaded)
{
    if (asks && !mayLeave([=, this] { adopt(workspace, false, loaded); }))
        return;
    pages_.restore(workspace);
    ++contents_;
    loaded(workspace);
}

void Document::open(const QStringList& paths)
{
    if (paths.isEmpty() || !mayLeave([this, paths] { open(paths); }))
        return;
    load(paths, [this, paths, version = io::versionOf(paths[0])](const Workspace& /*opened*/) {
        version_ = std::make_shared<QString>(version);
        // Save asks for a name where several were merged, or the one is meant to stay as it is.
        const QFileInfo file(paths[0]);
        const bool isOwn = paths.size() == 1 && file.permission(QFile::WriteOwner);
        setState(isOwn ? storage::lastingPath(paths[0]) : QString(), false);
    });
}

bool Document::offerRecovery()
{
    for (const QString& orphan : recovery_.orphans()) {
        const QString when = QLocale::c().toString(QFileInfo(orphan).lastModified(), "d MMMM 'at' hh:mm");
        const auto answer = askAbout(window_, "Recover unsaved work?",
                                     "OT Lab did not close properly. On " + when + " it kept a copy of " +
                                         Recovery::titleOf(orphan) + ".",
                                     "&Recover", "Later");
        if (answer == QMessageBox::DestructiveRole)
            QFile::remove(orphan);
        if (answer == QMessageBox::AcceptRole) {
            load({orphan}, [this, orphan](const Workspace& copy) {
                version_ = std::make_shared<QString>(io::versionOf(copy.origin));
                setState(mayReplace(copy.origin, orphan) ? copy.origin : QString(), true);
                recovery_.adopt(orphan);
            });
            return true;
        }
    }
    return false;
}

} // namespace otlab
