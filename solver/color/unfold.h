#pragma once

#include "color/transfer.h"

namespace otlab::color {

/// Changes the table as little as it can so that, as it is interpolated, it folds over nowhere, at
/// any strength, and stretches no difference of colors by more than `steepest`, which is above 1.
void unfold(Table& table, float steepest);

} // namespace otlab::color
