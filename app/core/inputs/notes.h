#pragma once

#include "core/inputs/inputs.h"

/// What the user should know of how inputs were taken. Each is a sentence or two, or nothing.
namespace otlab {

/// Such as "The totals are 3 and 2. Both were scaled to 1."
QString totalsNote(const Setup& setup);

/// That degrees are taken for plain numbers, or that unnamed coordinates are taken for degrees.
QString geographyNote(const Input& input, const Problem& formulation);

/// What the formulation has from suited(), where that changes a number.
QString suitedNote(const Setup& setup);

/// That some images were shrunk. Null inputs are passed over.
QString shrinkNote(const std::vector<InputPtr>& inputs);

} // namespace otlab
