#pragma once

#include "otlab/problem.h"

#include <QByteArray>
#include <QString>
#include <functional>
#include <stop_token>

class QIODevice;

namespace otlab::io {

/// The limits of size. docs/files.md lists them.
inline constexpr Index mostFileBytes = Index{4} << 30;
inline constexpr Index mostCells = 250'000'000;
inline constexpr Index mostColumns = 20'000'000;
inline constexpr Index mostPoints = 20'000'000;
inline constexpr Index mostPixels = 256'000'000;

/// Throws InputError("NAME: cause").
[[noreturn]] void fail(const QString& name, const QString& cause);

/// Thrown out of a read or a write that was asked to stop.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

inline void obey(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

QString text(std::string_view utf8);

/// In lower case, without the dot.
QString suffixOf(const QString& path);

/// The absolute path of the file that the system would open or create, with every link followed. Qt's own
/// functions take `..` as text, which leads elsewhere after a linked folder.
QString resolvedPath(const QString& path);

/// It differs once the file has been written or replaced, and is empty if there is no file.
QString versionOf(const QString& path);

/// Throws UsageError unless the path ends in one of these.
void requireSuffix(const QString& path, const QStringList& suffixes);

/// Throws InputError, with the reason, unless the path is a file that can be read.
void requireReadable(const QString& path);
QByteArray readFile(const QString& path);

/// Throws InputError unless a file could be written there now, and it would replace no input. It leaves
/// nothing behind.
void requireWritable(const QString& path);
/// Creates the folder if need be, and checks that it takes files.
void requireFolder(const QString& path);

/// Writes a new file and then moves it into place, so that a failure, an exception from `write`
/// or a kill leaves the earlier file as it was.
void writeFile(const QString& path, const std::function<void(QIODevice&)>& write);
void writeFile(const QString& path, const QByteArray& bytes);

} // namespace otlab::io
