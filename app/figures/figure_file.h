#pragma once

#include "widgets/plots/figure.h"

namespace otlab {

const QStringList& figureSuffixes();
/// The same, and "gif".
const QStringList& filmSuffixes();

/// Draws the figure in the format of the path's suffix, and returns the writing of it, which any thread may
/// do. `between` is called after each frame of an animation. Throws UsageError.
std::function<void(const std::stop_token&)> drawnFor(const QString& path, const Figure& figure,
                                                     const std::function<void()>& between = {});

} // namespace otlab
