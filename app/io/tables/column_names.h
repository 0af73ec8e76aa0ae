#pragma once

#include <QString>
#include <optional>
#include <string_view>

/// What a column's name says about it. docs/files.md lists the words.
namespace otlab::io {

/// A column's name for comparing: in lower case, without a unit in brackets or punctuation.
QString plainName(std::string_view name);

/// How surely a column of this name holds weights: 0 for not at all, up to 3.
int weightLikeness(std::string_view name);
/// A weight's name that is also something that one measures, such as "mass" in a spectrum.
bool alsoNamesQuantity(std::string_view name);
/// Such as "n" or "value", which name the weights only where the other columns are plainly positions.
bool mayNameWeight(std::string_view name);
/// Such as "Cumulative %".
bool namesRunningTotal(std::string_view name);

bool namesDate(std::string_view name);
/// Such as "x", "easting" or "PC1".
bool namesSpace(std::string_view name);
/// Such as "hour" or "wavelength": what a histogram usually runs along.
bool namesLine(std::string_view name);
/// Such as "height" or "temperature", which are never taken for weights.
bool namesMeasurement(std::string_view name);
/// Such as "name", "zip" or "cluster", where even a number is only a name.
bool namesLabel(std::string_view name);
/// Such as "", "id" or pandas' "Unnamed: 0".
bool namesRowIndex(std::string_view name);

enum class Geographic : std::uint8_t { No, Latitude, Longitude };
Geographic geographicOf(std::string_view name);

/// For such as "bin_left" and "bin_right", what they are the edges of: "bin". It may be empty.
std::optional<QString> edgesOf(std::string_view lower, std::string_view upper);

/// Whether it is the name that pandas, R or MATLAB gives column `position` (from 0) of a bare array.
bool isAutomaticName(std::string_view name, qsizetype position);

} // namespace otlab::io
