#pragma once

#include "cli/console.h"
#include "features/distances/model/matrix.h"

/// What `distances` and `merge` say of a matrix, and how it travels from one to the other.
namespace otlab::cli {

/// Names the inputs and the pairs that have no converged value, prints the summary, and returns the exit
/// code.
ExitCode reportOn(const DistanceMatrix& matrix, const QStringList& faults, QJsonObject summary, bool asJson);

/// Adds the matrix to a shard's record, with a checksum of the file that it was written to.
void recordMatrix(const QString& output, QJsonObject record, const DistanceMatrix& matrix,
                  const QStringList& faults);
/// Throws InputError if the file is no longer the one that was recorded.
DistanceMatrix recordedMatrix(const QString& output, const QJsonObject& record);

} // namespace otlab::cli
