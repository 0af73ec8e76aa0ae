#pragma once

#include "core/inputs/inputs.h"

#include <span>

namespace otlab {

/// Measures that are to be compared, and how they were come by.
struct Collection {
    /// One that could not be read keeps its place, so that the others keep their numbers.
    struct Member {
        QString name;
        InputPtr input; ///< null after a fault
        QString fault;
    };

    /// A folder stands for the files in it, in the order of their names. Throws InputError for an empty one.
    static QStringList filesIn(const QStringList& paths);

    /// A member per file.
    static Collection ofFiles(const QStringList& files, const io::Reading& reading, bool hasCosts = false,
                              const std::stop_token& stop = {}, Index mostPixels = 0);
    /// Each row is a histogram over the columns, or a square image if it is read as a grid. `names` may pick
    /// a column that names the rows. Throws InputError.
    static Collection ofRows(const io::DataTable& table, const QString& names, const io::Reading& reading);
    /// The rows that agree in one column are a measure. Throws InputError.
    static Collection ofGroups(const io::DataTable& table, const QString& column, const io::Reading& reading);

    [[nodiscard]] Index size() const { return std::ssize(members); }
    [[nodiscard]] std::vector<InputPtr> inputs() const;
    /// Takes the inputs as they read beside others, with any new notes.
    void refine(std::span<const InputPtr> read);
    /// The first that was read, or null.
    [[nodiscard]] InputPtr first() const;

    std::vector<Member> members;
    QStringList notes; ///< what was skipped or guessed
    io::Protection protection;
    /// What the window was given, to read it again: files and folders, or a table and how it was split.
    QStringList paths;
    InputSource table;
    QString split;
};

/// The size of image at which all pairs of so many are solved in some seconds.
Index quickPixelsAmong(Index images);

/// The text column whose values repeat most, which may be what groups the rows; or nothing.
QString likelyGroupColumn(const io::DataTable& table);

} // namespace otlab
