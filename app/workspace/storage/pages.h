#pragma once

#include "workspace/storage/problems.h"
#include "workspace/workspace.h"

namespace otlab::storage {

/// A manifest's entry for each page.
QJsonObject storePages(const Workspace& workspace, ProblemWriter& problems);
/// What it returns is fit to be shown. Throws InputError or UsageError.
Workspace restorePages(const QJsonObject& manifest, const ProblemReader& problems);

} // namespace otlab::storage
