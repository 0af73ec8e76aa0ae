#pragma once

#include "picture/plan_picture.h"

namespace otlab {

/// A plan as a bounded number of parcels of mass, each of which moves by the shortest way.
struct Motion {
    ChartPtr chart;
    std::vector<Plan::Entry> parcels; ///< the heaviest first
};

/// Rows with many entries are thinned to a few parcels that stand for them without bias.
Motion motionOf(const ChartPtr& chart, const Plan& plan, Detail detail, const std::stop_token& stop = {});

/// The mass at time t in [0, 1], spread linearly over evenly spaced bins from `low` to `high`.
std::vector<double> curveAt(const Motion& motion, double t, double low, double high, Index bins);

/// The same for one side, where it stands.
std::vector<double> curveOf(const ChartSide& side, double low, double high, Index bins);

/// The same for grids, on the cells of a rows x cols image.
std::vector<double> imageAt(const Motion& motion, double t, Index rows, Index cols, double cellWidth);

} // namespace otlab
