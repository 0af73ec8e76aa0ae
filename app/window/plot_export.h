#pragma once

class QAction;
class QMenu;

namespace otlab {

class Plot;
class Saver;

/// Adds copy, export and reset to a plot's menu, which also opens on a right click.
/// Returns the export action, for the File menu.
QAction* addPlotCommands(QMenu* menu, Plot* plot, Saver& saver);

} // namespace otlab
