#pragma once

#include "otlab/solve.h"

#include <QJsonObject>

/// What a result says in the user's own terms: a distance, a cost, a mass.
namespace otlab {

/// What one unit of a plan's mass is in the source's own units.
double amountUnit(const Problem& problem);

/// The shortest decimal that differs from the value only by the rounding of sums as large as `total`.
double tidied(double value, double total);

/// "distance", "transport_cost", "moved" and "total_cost"; null where one is not defined.
QJsonObject answerFields(const Problem& problem, const Result& result);

/// The same as labels and values, such as "W2 distance" and "1.52, and at least 1.49".
QList<std::pair<QString, QString>> answerLines(const Problem& problem, const Result& result, int digits);

/// Such as 3,250 or 12.5, for reading.
QString amountText(double amount, int digits = 6);

} // namespace otlab
