#include "core/storage/recovery.h"

#include "io/files.h"

#include <QDir>
#include <QElapsedTimer>
#include <QStandardPaths>
#include <QUuid>

namespace otlab {

Recovery::Recovery()
    : folder_(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/otlab/recovery"),
      path_(folder_ + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".otlab"), lock_(path_ + ".lock")
{
    connect(&job_, &Job::failed, this, &Recovery::failed);
}

void Recovery::keep(Workspace workspace)
{
    if (!lock_.isLocked() && QDir().mkpath(folder_))
        lock_.tryLock();
    job_.follow([this, workspace = std::move(workspace)](const std::stop_token& stop) {
        QElapsedTimer timer;
        timer.start();
        io::requireFolder(folder_);
        saveWorkspace(path_, workspace, stop, &images_);
        return [this, taken = std::chrono::milliseconds(timer.elapsed())] { effort_ = taken; };
    });
}

void Recovery::discard()
{
    job_.abandon();
    job_.wait();
    QFile::remove(path_);
}

QStringList Recovery::orphans() const
{
    QStringList found;
    for (const QFileInfo& copy : QDir(folder_).entryInfoList({"*.otlab"}, QDir::Files, QDir::Time)) {
        QLockFile lock(copy.filePath() + ".lock");
        lock.setStaleLockTime(0); // only the end of its process frees a lock, and never its age
        if (lock.tryLock())
            found << copy.filePath();
    }
    return found;
}

QString Recovery::titleOf(const QString& orphan)
{
    QJsonObject manifest;
    try {
        manifest = storage::ArchiveReader(orphan, io::readFile(orphan), {}).manifest();
    } catch (const InputError&) {
        return "some work"; // opening it says what is wrong
    }
    if (const QString origin = manifest["origin"].toString(); !origin.isEmpty())
        return "the changes to " + QFileInfo(origin).fileName();
    QStringList names;
    for (const QJsonValue input : manifest["inputs"].toArray())
        names << QFileInfo(input["name"].toString()).fileName();
    names.removeDuplicates();
    const QString page = manifest["page"].toString();
    return "the work on the " + page.left(1).toUpper() + page.mid(1) + " page" +
           (names.isEmpty() ? ""
                            : ", with " + names.mid(0, 3).join(", ") + (names.size() > 3 ? " and more" : ""));
}

void Recovery::adopt(const QString& orphan)
{
    discard();
    if (!lock_.isLocked())
        lock_.tryLock();
    QFile::rename(orphan, path_);
}

} // namespace otlab
