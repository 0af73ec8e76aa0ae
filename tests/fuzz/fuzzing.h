#pragma once

#include "io/files.h"
#include "io/reading.h"

#include <QFile>
#include <QTemporaryDir>

namespace otlab::fuzzing {

inline QByteArray bytesOf(const std::uint8_t* data, std::size_t size)
{
    return {reinterpret_cast<const char*>(data), static_cast<qsizetype>(size)};
}

inline void require(bool holds)
{
    if (!holds)
        std::abort();
}

/// A refusal is a right answer to most inputs. Any other exception is a fault.
template <class Act>
void mayRefuse(const Act& act)
{
    try {
        act();
    } catch (const InputError& error) {
        require(*error.what() != '\0');
    }
}

/// For the readers that take a path.
inline QString fileOf(const QString& name, const QByteArray& bytes)
{
    static const QTemporaryDir folder;
    QFile file(folder.filePath(name));
    require(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
    return file.fileName();
}

/// Gives a table every meaning that a user can ask for.
inline void interpret(const io::DataTable& table)
{
    require(std::ssize(table.values) == table.rows * table.cols);
    using enum Measure::Layout;
    for (const io::Reading& reading :
         {io::Reading{}, io::Reading{.as = Histogram}, io::Reading{.as = Points, .weight = "2"},
          io::Reading{.as = Grid, .resize = 3, .invert = true},
          io::Reading{.coordinates = {"1"}, .bins = 4}}) {
        io::suggestionFor(table, reading);
        mayRefuse([&] {
            const Measure measure = io::measureFrom(table, reading).measure;
            require(measure.total() > 0);
            require(measure.labels.empty() || std::ssize(measure.labels) == measure.size());
        });
    }
    mayRefuse([&] { io::costsFrom(table); });
}

} // namespace otlab::fuzzing
