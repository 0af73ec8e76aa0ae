#pragma once

#include "io/reading.h"

namespace otlab::io {

/// The suffixes that writeMeasure takes for this measure: a grid can also be an image.
QStringList measureSuffixes(const Measure& measure);

/// A .csv has everything. A .npy has just the values: the weights of a histogram or a grid, in
/// their shape, or the coordinates of points. An image is 16-bit gray, with white the largest mass.
void writeMeasure(const QString& path, const Measure& measure);

/// How to read the .csv back as the same measure.
Reading readingOfSaved(const Measure& measure);

} // namespace otlab::io
