#pragma once

namespace otlab {

class Plot;
class Saver;

/// Asks how the plot is to be set in print, perhaps with others of its page, and then for a file.
void exportFigure(Plot* plot, Saver& saver);

} // namespace otlab
