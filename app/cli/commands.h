#pragma once

#include <QStringList>
#include <optional>

namespace otlab::cli {

/// Runs the command that `words`, the program's arguments, begin with, and returns its exit code.
/// Nothing, if they name no command and are meant for the window.
std::optional<int> dispatch(const QStringList& words);

/// What stands in for the window where there is no display.
int withoutDisplay(const QStringList& files);

/// Each takes the words after its name, and may throw InputError or UsageError.
int solveCommand(const QStringList& words);
int methodsCommand(const QStringList& words);
int colorCommand(const QStringList& words);
int sweepCommand(const QStringList& words);
int studyCommand(const QStringList& words);
int barycenterCommand(const QStringList& words);
int fitCommand(const QStringList& words);

} // namespace otlab::cli
