#pragma once

class QWidget;

namespace otlab {

/// Makes Tab visit the widgets in the order of their layouts, whatever order they were made in.
void orderTabs(QWidget* root);

} // namespace otlab
