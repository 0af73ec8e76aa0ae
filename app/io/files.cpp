#include "io/files.h"

#include "io/protection.h"
#include "io/purpose.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

namespace otlab::io {

namespace {

/// QSaveFile takes a write that a full disk cut short for a success, and would commit the stump.
class WholeFile final : public QSaveFile {
public:
    using QSaveFile::QSaveFile;

    QString cause; ///< of the first write that failed

protected:
    qint64 writeData(const char* data, qint64 length) override
    {
        for (qint64 done = 0; done < length;) {
            // Once nothing more fits, this fails and records why.
            const qint64 more = QSaveFile::writeData(data + done, length - done);
            if (more <= 0) {
                cause = cause.isEmpty() ? errorString() : cause;
                return -1;
            }
            done += more;
        }
        return length;
    }
};

void openForSaving(QSaveFile& file)
{
    const QFileInfo info(file.fileName());
    const QFileInfo folder(info.absolutePath());
    if (info.isDir())
        fail(file.fileName(), "it cannot be written, as it is a folder");
    if (info.exists() && !info.isFile())
        fail(file.fileName(), "it cannot be written, as it is not an ordinary file");
    requireUnprotected(file.fileName());
    if (!folder.isDir())
        fail(file.fileName(), QString("it cannot be written, as there is no folder %1").arg(info.path()));
    if (!file.open(QIODevice::WriteOnly))
        fail(file.fileName(), "it cannot be written: " + file.errorString());
}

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
    QSaveFile file(path);
    openForSaving(file);
    if (file.write("?") != 1 || !file.flush())
        fail(path, "it cannot be written: " + file.errorString());
}

void requireFolder(const QString& path)
{
    if (!QDir().mkpath(path))
        fail(path, QFileInfo::exists(path) ? "it is a file, and a folder is needed"
                                           : "the folder cannot be created");
    if (!QFileInfo(path).isWritable())
        fail(path, "you have no permission to write in this folder");
}

void writeFile(const QString& path, const std::function<void(QIODevice&)>& write)
{
    WholeFile file(path);
    openForSaving(file);
    write(file);
    if (!file.cause.isEmpty())
        fail(path, "it cannot be written: " + file.cause);
    // commit() does not notice a failure of its own last flush.
    if (!file.flush() || file.error() != QFile::NoError || !file.commit())
        fail(path, "it cannot be written: " + file.errorString());
}

void writeFile(const QString& path, const QByteArray& bytes)
{
    writeFile(path, [&](QIODevice& file) { file.write(bytes); });
}

} // namespace otlab::io
