#pragma once

class QCustomPlot;

namespace otlab {

/// A long legend stands to the right of the curves instead of among them. It must have its entries.
void setLegendBeside(QCustomPlot& plot, bool beside);

/// Moves the legend to where it covers the least of the curves, unless it is nearly as well off where
/// it is. The plot must have been laid out.
void placeLegend(QCustomPlot& plot);

} // namespace otlab
