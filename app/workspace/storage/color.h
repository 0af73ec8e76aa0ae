#pragma once

#include "workspace/storage/problems.h"
#include "workspace/workspace.h"

/// The Color page's part of a workspace.
namespace otlab::storage {

QJsonObject store(const ColorState& state, ProblemWriter& problems);
ColorState colorFrom(const QJsonValue& stored, const ProblemReader& problems);

} // namespace otlab::storage
