#pragma once

class QCustomPlot;

namespace otlab {

/// Moves the legend to where it covers the least of the curves, unless it is nearly as well off where
/// it is. The plot must have been laid out.
void placeLegend(QCustomPlot& plot);

} // namespace otlab
