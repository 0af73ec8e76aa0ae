#pragma once

#include "picture/chart.h"

#include <QString>

class QCPAxis;

namespace otlab {

/// Sets the ticks and the title of one side of a plan: by names, by positions, or by rank.
void markPlanAxis(QCPAxis& axis, const QString& role, const Chart& chart, double pixels);

} // namespace otlab
