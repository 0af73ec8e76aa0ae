#include "io/protection.h"

#include "io/files.h"
#include "io/table_reader.h"

#include <QFile>
#include <QHash>
#include <mutex>
#include <sys/stat.h>

namespace otlab::io {

namespace {

/// The same for all names of a file, hard links and other cases included. Empty if there is no file.
QString identityOf(const QString& path)
{
    struct stat status{};
    if (stat(QFile::encodeName(path).constData(), &status) != 0 || !S_ISREG(status.st_mode))
        return {};
    return QString("%1:%2").arg(status.st_dev).arg(status.st_ino);
}

/// Each protected file is listed under its path and under its identity, as an editor may give the path a
/// new file, and the identity may pass to another.
struct Registry {
    std::mutex mutex;
    QMultiHash<QString, QString> paths;
};

Registry& registry()
{
    static auto* const instance = new Registry; // outlives the inputs that are held by statics
    return *instance;
}

class Entries {
public:
    explicit Entries(const QStringList& paths)
    {
        for (const QString& path : paths) {
            const QString file = Location(path).file;
            if (const QString identity = identityOf(file); !identity.isEmpty())
                list_ << std::pair(identity, resolvedPath(file))
                      << std::pair(resolvedPath(file), resolvedPath(file));
        }
        const std::scoped_lock lock(registry().mutex);
        for (const auto& [key, path] : list_)
            registry().paths.insert(key, path);
    }
    Entries(const Entries&) = delete;
    Entries& operator=(const Entries&) = delete;

    ~Entries()
    {
        const std::scoped_lock lock(registry().mutex);
        for (const auto& [key, path] : list_)
            registry().paths.erase(registry().paths.constFind(key, path));
    }

private:
    QList<std::pair<QString, QString>> list_;
};

} // namespace

Protection::Protection(const QStringList& paths) : held_(std::make_shared<Entries>(paths)) {}

void requireUnprotected(const QString& path)
{
    const QString identity = identityOf(path);
    if (identity.isEmpty())
        return;
    const std::scoped_lock lock(registry().mutex);
    for (const QString& input :
         registry().paths.values(identity) + registry().paths.values(resolvedPath(path))) {
        if (identityOf(input) == identity)
            fail(path, "it is one of the inputs, which are never overwritten; choose another name");
    }
}

void requireDistinct(const QStringList& outputs)
{
    QHash<QString, QString> owners;
    for (const QString& output : outputs) {
        const QString identity = identityOf(output);
        const QString key = identity.isEmpty() ? resolvedPath(output) : identity;
        if (owners.contains(key))
            fail(output,
                 QString("it is the same file as the output %1; give each output its own").arg(owners[key]));
        owners.insert(key, output);
    }
}

} // namespace otlab::io
