#pragma once

#include "otlab/solve.h"

#include <QStringList>

namespace otlab::io {

const QStringList& planSuffixes();

/// By the path's suffix. A CSV gets the points' labels too, where the problem has any.
void writePlan(const QString& path, const Plan& plan, const Problem& problem,
               const std::stop_token& stop = {});

void writePotentials(const QString& path, const Result& result, const Problem& problem);
void writeHistory(const QString& path, const std::vector<Record>& history);

} // namespace otlab::io
