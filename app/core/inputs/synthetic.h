#pragma once

#include "otlab/problem.h"

#include <QString>

namespace otlab {

/// Generated data for examples. `size` is the number of bins or points, or an image's
/// side. The same arguments give the same measure. Throws UsageError for an unknown shape.
Measure synthetic(const QString& shape, Index size, unsigned seed);

} // namespace otlab
