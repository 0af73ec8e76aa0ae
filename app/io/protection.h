#pragma once

#include <QStringList>
#include <memory>

/// What keeps an output from replacing an input, or another output.
namespace otlab::io {

/// While one of these or a copy of it lives, writeFile() refuses to replace its files.
class Protection {
public:
    Protection() = default;
    /// A path may name a part, as FILE:NAME does. One that names no file is ignored.
    explicit Protection(const QStringList& paths);

private:
    std::shared_ptr<const void> held_;
};

/// Throws InputError if the path leads to a protected file, under any name.
void requireUnprotected(const QString& path);

/// Throws InputError if two of the paths lead to one file, which need not exist yet.
void requireDistinct(const QStringList& outputs);

} // namespace otlab::io
