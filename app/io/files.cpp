#include "io/files.h"

#include "io/protection.h"
#include "io/purpose.h"

#include <QFileInfo>
#include <QSaveFile>

#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace otlab::io {

namespace {

namespace fs = std::filesystem;

fs::path nativePath(const QString& path)
{
    return QFile::encodeName(path).toStdString();
}

/// The successor of a file, which takes its place only once it is whole. QSaveFile alone follows links as
/// text, drops the owner, and takes a write that a full disk cut short for a success.
class WholeFile final : public QSaveFile {
public:
    explicit WholeFile(const QString& path) : QSaveFile(resolvedPath(path)), path_(path)
    {
        const QFileInfo info(fileName());
        if (info.isDir())
            fail(path, "it cannot be written, as it is a folder");
        if (info.isSymLink() || (QFileInfo::exists(path) && !info.isFile()))
            fail(path, "it cannot be written, as it is not an ordinary file");
        requireUnprotected(path);
        if (!QFileInfo(info.path()).isDir())
            fail(path, QString("it cannot be written, as there is no folder %1").arg(info.path()));
        if (!open(QIODevice::WriteOnly))
            fail(path, "it cannot be written: " + errorString());
    }

    /// Throws the cause of the first write that failed, if one has.
    void requireWritten()
    {
        if (error_ == 0 && !flush())
            error_ = errno;
        if (error_ != 0)
            fail(path_, "it cannot be written: " + qt_error_string(error_));
    }

    void replaceEarlier()
    {
        requireWritten();
        // Only root may keep another's ownership, and only a member the group.
        if (struct stat earlier{}; stat(nativePath(fileName()).c_str(), &earlier) == 0 &&
                                   fchown(handle(), earlier.st_uid, earlier.st_gid) != 0)
            std::ignore = fchown(handle(), uid_t(-1), earlier.st_gid);
        // A network's disk may say only now that it is full.
        if (fdatasync(handle()) != 0 && errno != EINVAL)
            fail(path_, "it cannot be written: " + qt_error_string(errno));
        if (!commit())
            fail(path_, "it cannot be written: " + errorString());
    }

protected:
    qint64 writeData(const char* data, qint64 length) override
    {
        errno = 0;
        if (error_ == 0 && QSaveFile::writeData(data, length) != length)
            error_ = errno != 0 ? errno : ENOSPC;
        return error_ == 0 ? length : -1;
    }

private:
    QString path_;
    int error_ = 0;
};

} // namespace

void fail(const QString& name, const QString& cause)
{
    throw InputError((name + ": " + cause).toStdString());
}

QString text(std::string_view utf8)
{
    return QString::fromUtf8(QByteArrayView(utf8));
}

QString suffixOf(const QString& path)
{
    return QFileInfo(path).suffix().toLower();
}

QString resolvedPath(const QString& path)
{
    std::error_code ignored;
    fs::path file = fs::absolute(nativePath(path), ignored);
    for (int hops = 0; hops < 40 && fs::is_symlink(file, ignored); ++hops)
        file = file.parent_path() / fs::read_symlink(file, ignored);
    const fs::path folder = fs::canonical(file.parent_path(), ignored);
    return QFile::decodeName((folder.empty() ? file : folder / file.filename()).c_str());
}

QString versionOf(const QString& path)
{
    struct stat now{};
    return stat(nativePath(path).c_str(), &now) != 0 ? QString()
                                                     : QString("%1 %2 %3.%4")
                                                           .arg(now.st_ino)
                                                           .arg(now.st_size)
                                                           .arg(now.st_mtim.tv_sec)
                                                           .arg(now.st_mtim.tv_nsec);
}

void requireSuffix(const QString& path, const QStringList& suffixes)
{
    if (!suffixes.contains(suffixOf(path)))
        throw UsageError((path + ": the name must end in ." + suffixes.join(", .")).toStdString());
}

void requireReadable(const QString& path)
{
    const QFileInfo info(path);
    if (!info.exists())
        fail(path, "there is no such file");
    if (info.isDir())
        fail(path, "it is a folder, not a file");
    if (!info.isReadable())
        fail(path, "you have no permission to read it");
    if (info.size() > mostFileBytes)
        fail(path, "it is larger than the limit of 4 GB");
}

QByteArray readFile(const QString& path)
{
    requireReadable(path);
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        fail(path, "it cannot be read: " + file.errorString());
    requireMemory(path, double(file.size()));
    // A pipe has no size to check beforehand.
    QByteArray bytes = file.read(file.size());
    for (QByteArray more; !(more = file.read(1 << 20)).isEmpty();) {
        if (bytes.size() + more.size() > mostFileBytes)
            fail(path, "it is larger than the limit of 4 GB");
        bytes += more;
    }
    if (file.error() != QFile::NoError)
        fail(path, "it cannot be read: " + file.errorString());
    return bytes;
}

void requireWritable(const QString& path)
{
    WholeFile file(path);
    file.write("?");
    file.requireWritten();
}

void requireFolder(const QString& path)
{
    std::error_code error;
    fs::create_directories(nativePath(path), error);
    if (!QFileInfo(path).isDir())
        fail(path, QFileInfo::exists(path) ? "it is a file, and a folder is needed"
                                           : "the folder cannot be created: " + text(error.message()));
    if (!QFileInfo(path).isWritable())
        fail(path, "you have no permission to write in this folder");
}

void writeFile(const QString& path, const std::function<void(QIODevice&)>& write)
{
    WholeFile file(path);
    try {
        write(file);
    } catch (const std::exception&) {
        file.requireWritten(); // the likelier cause
        throw;
    }
    file.replaceEarlier();
}

void writeFile(const QString& path, const QByteArray& bytes)
{
    writeFile(path, [&](QIODevice& file) { file.write(bytes); });
}

} // namespace otlab::io
