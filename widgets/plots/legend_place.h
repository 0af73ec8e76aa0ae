#pragma once

#include "widgets/plots/figure_style.h"

class QCustomPlot;

namespace otlab {

/// Makes room for the legend outside the axes, where it covers nothing: above them if it takes few rows,
/// and else to their right. Returns false, and hides it, if it would leave the data too little room. A
/// place other than Auto is taken whatever it costs.
bool arrangeLegend(QCustomPlot& plot, LegendPlace place);

/// Once the plot is laid out, moves the legend to that room, or to the corner where it hides least.
void placeLegend(QCustomPlot& plot);

} // namespace otlab
