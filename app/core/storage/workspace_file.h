#pragma once

#include "core/storage/archive.h"
#include "core/storage/workspace.h"

namespace otlab {

using PartReaders = std::vector<Part::Reader>;

/// It rises with any change that an earlier release would misread or lose. Every earlier version
/// must still open: tests/workspace/fixtures has a file of each.
inline constexpr int workspaceVersion = 1;

bool isWorkspace(const QString& path);

/// The earlier file stays as it was unless this succeeds. `images` is read and then brought up to date.
void saveWorkspace(const QString& path, const Workspace& workspace, const std::stop_token& stop = {},
                   storage::EncodedImages* images = nullptr);

/// These throw InputError, naming the file.
Workspace parseWorkspace(const QString& name, const QByteArray& bytes, const PartReaders& readers,
                         const std::stop_token& stop = {});

} // namespace otlab
