#pragma once

#include <QStringList>
#include <optional>

namespace otlab::cli {

struct Command {
    const char* name;
    const char* summary;
    /// It takes the words after its name, and may throw InputError or UsageError.
    int (*run)(const QStringList& words);
};

/// Runs the command that `words`, the program's arguments, begin with, and returns its exit code.
/// Nothing, if they name no command and are meant for the window.
std::optional<int> dispatch(const std::vector<Command>& commands, const QStringList& words);

/// What stands in for the window where there is no display.
int withoutDisplay(const std::vector<Command>& commands, const QStringList& files);

} // namespace otlab::cli
