#pragma once

#include "otlab/plan.h"

#include <QString>
#include <stop_token>

namespace otlab {

/// For each source, the mean position of where its mass goes, under the target's column names. On the
/// sphere and along an axis that wraps, the mean is taken the short way round.
void writeDestinations(const QString& path, const Problem& problem, const Plan& plan,
                       const std::stop_token& stop = {});

} // namespace otlab
