#pragma once

class QMenu;

namespace otlab {

void fillHelpMenu(QMenu* menu);

} // namespace otlab
