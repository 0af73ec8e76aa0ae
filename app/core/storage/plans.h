#pragma once

#include "core/storage/archive.h"
#include "otlab/solve.h"

/// A plan is stored as its formula if it has one, and otherwise as compressed sparse rows.
namespace otlab::storage {

/// Null for an empty plan.
QJsonValue storePlan(const Plan& plan, ArchiveWriter& archive);
Plan restorePlan(const QJsonValue& stored, const PreparedProblem& prepared, ArchiveReader& archive);

} // namespace otlab::storage
