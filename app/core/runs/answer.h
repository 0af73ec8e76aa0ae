#pragma once

#include "core/inputs/inputs.h"

#include <QJsonObject>

/// What a result says in the user's own terms: a distance, a cost, a mass.
namespace otlab {

/// What one unit of a plan's mass is in the source's own units.
double amountUnit(const Problem& problem);

/// The shortest decimal that differs from the value only by the rounding of sums as large as `total`.
double tidied(double value, double total);

/// Of the distance: such as "km", "pixels" or "days". Empty where the files do not name it.
QString distanceUnit(const Setup& setup);

/// That unit, or else what can be said of it, such as "bins" or "units of x, y".
QString distanceUnitInWords(const Setup& setup);

/// "distance", its "unit", "transport_cost", "moved" and "total_cost"; null where one is not defined.
QJsonObject answerFields(const ReadyProblem& solved, const Result& result);

/// The same as labels and values, such as "W2 distance" and "1.52, and at least 1.49".
QList<std::pair<QString, QString>> answerLines(const ReadyProblem& solved, const Result& result, int digits);

/// Such as 3,250 or 12.5, for reading.
QString amountText(double amount, int digits = 6);

} // namespace otlab
