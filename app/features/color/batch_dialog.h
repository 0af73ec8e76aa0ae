#pragma once

#include "features/color/model/previewer.h"

class QWidget;

namespace otlab {

/// Asks for photos and a folder, gives them all the references' colors or the previewed look, and shows how
/// each went.
void runBatch(QWidget* parent, const Previewer& previewer, QStringList photos = {});

} // namespace otlab
