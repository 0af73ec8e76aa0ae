#include "cli/commands.h"

#include "cli/arguments.h"
#include "cli/console.h"
#include "core/jobs/job.h"
#include "io/files.h"

#include <QFileInfo>

namespace otlab::cli {

namespace {

int printHelp(const std::vector<Command>& commands)
{
    print(
        "OT Lab, a workbench for optimal transport\n\nUsage: otlab [FILE...]        open the window, with these inputs or workspaces\n"
        "       otlab COMMAND ...      work without a display\n\nCommands:");
    for (const Command& command : commands)
        print("  " + QString(command.name).leftJustified(13) + command.summary);
    print(
        "\nEach command has --help. The exit code is 0 for an answer, 1 for bad input, 2 for bad usage,\nand 3 for a run that did not converge.");
    return Success;
}

int guarded(const std::function<int()>& work)
{
    try {
        return work();
    } catch (const Arguments::HelpShown&) {
        return Success;
    } catch (const io::Cancelled&) {
        note("cancelled");
        return Unfinished;
    } catch (const UsageError& error) {
        note(messageOf(error));
        return BadUsage;
    } catch (const std::exception& error) {
        note(messageOf(error));
        return BadInput;
    }
}

} // namespace

std::optional<int> dispatch(const std::vector<Command>& commands, const QStringList& words)
{
    if (words.isEmpty())
        return std::nullopt;
    const QString& first = words.front();
    for (const Command& command : commands) {
        if (first == command.name)
            return guarded([&] { return command.run(words.mid(1)); });
    }
    if (first == "--help" || first == "-h" || first == "help")
        return words.size() > 1 ? dispatch(commands, {words[1], "--help"}) : printHelp(commands);
    if (first == "--version") {
        print("otlab " OTLAB_VERSION);
        return Success;
    }
    for (const QString& word : words) {
        if (word.startsWith('-') ||
            (&word == &first && !word.contains('.') && !word.contains('/') && !QFileInfo::exists(word))) {
            note("'" + word + "' is not a command or a file; see otlab --help");
            return BadUsage;
        }
    }
    return std::nullopt;
}

int withoutDisplay(const std::vector<Command>& commands, const QStringList& files)
{
    if (!files.isEmpty()) {
        note("there is no display to open the window on; the commands in otlab --help need none");
        return BadInput;
    }
    note(
        "there is no display to open the window on, so here is its first example, with its plots in otlab-example/");
    return guarded([&] {
        io::requireFolder("otlab-example");
        return dispatch(commands, {"solve", "--example", "bumps", "--method", "ipot", "--plot",
                                   "otlab-example/convergence.png", "--heatmap", "otlab-example/plan.png"})
            .value_or(BadUsage);
    });
}

} // namespace otlab::cli
