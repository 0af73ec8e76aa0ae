#pragma once

#include "io/purpose.h"

#include <QSize>
#include <functional>
#include <span>

namespace otlab::io {

/// A gray keeps its exact value.
inline double lumaOf(double red, double green, double blue)
{
    return red == green && green == blue ? red : (299 * red + 587 * green + 114 * blue) / 1000;
}

/// Returns whether to go on.
using RowVisitor = std::function<bool(std::span<const double>)>;

/// A large image is gone through twice, so that a blank one is refused before it fills the memory.
DataTable tableOfRows(const QString& name, QSize size,
                      const std::function<void(const RowVisitor&)>& forEachRow, const Purpose& purpose = {});

} // namespace otlab::io
