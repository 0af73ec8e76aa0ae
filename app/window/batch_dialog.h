#pragma once

#include "workspace/batch.h"

class QWidget;

namespace otlab {

/// Asks for photos and a folder, gives them all the reference's colors, and shows how each went.
void runBatch(QWidget* parent, const Photo& reference, const Recipe& recipe, QStringList photos = {});

} // namespace otlab
