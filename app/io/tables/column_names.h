#pragma once

#include <QString>
#include <string_view>

namespace otlab::io {

/// A column's name for comparing: in lower case, without a unit in brackets or punctuation.
QString plainName(std::string_view name);

/// How surely a column of this name holds weights: 0 for not at all, up to 3.
int weightLikeness(std::string_view name);

/// Such as "", "id" or pandas' "Unnamed: 0".
bool namesRowIndex(std::string_view name);

/// Whether it is the name that pandas, R or MATLAB gives column `position` (from 0) of a bare array.
bool isAutomaticName(std::string_view name, qsizetype position);

} // namespace otlab::io
