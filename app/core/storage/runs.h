#pragma once

#include "core/runs/run.h"
#include "core/storage/problems.h"

namespace otlab::storage {

/// With its history.
QJsonObject storeSummary(const Summary& summary, ArchiveWriter& archive);
Summary restoreSummary(const QJsonObject& object, ArchiveReader& archive);

/// Queued runs are left out, and one that is running comes back as failed, with its history so far.
QJsonArray storeRuns(const std::vector<RunPtr>& runs, ProblemWriter& problems);
std::vector<RunPtr> restoreRuns(const QJsonValue& stored, const ProblemReader& problems);

} // namespace otlab::storage
