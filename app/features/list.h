#pragma once

#include "cli/commands.h"
#include "core/storage/workspace_file.h"
#include "window/page.h"

/// What the features, taken together, give to the two shells.
namespace otlab {

std::vector<Page::Maker> allPages();
std::vector<cli::Command> allCommands();
PartReaders allPartReaders();

/// Throws InputError, and io::Cancelled.
Workspace loadWorkspace(const QString& path, const std::stop_token& stop = {});

} // namespace otlab
