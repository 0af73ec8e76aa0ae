#pragma once

#include "otlab/methods.h"

namespace otlab {

/// One measure, laid out for drawing.
struct ChartSide {
    std::vector<double> x; ///< on the page: the position, or the first two principal axes
    std::vector<double> y;
    std::vector<double> masses; ///< as the solver takes them
    std::vector<Index> order;   ///< the point at each place along a plan's axis
    std::vector<Index> place;   ///< the inverse of order
};

/// How a problem is drawn. Both sides share their axes, so that a plan shows its structure.
struct Chart {
    enum class Style : std::uint8_t { Curves, Points, Images };

    /// The problem's measures must be valid.
    explicit Chart(std::shared_ptr<const Problem> shown);

    std::shared_ptr<const Problem> problem;
    Style style = Style::Points;
    bool projected = false; ///< x and y are principal axes
    bool reordered = false; ///< places are not the points' own numbers
    ChartSide source;
    ChartSide target;
};

using ChartPtr = std::shared_ptr<const Chart>;

/// The weights, scaled to add up to 1.
std::vector<double> sharesOf(const Measure& measure);

/// The points of two measures of one dimension, on the principal axes of both together.
void projectOnPrincipalAxes(const Measure& first, const Measure& second, ChartSide& firstSide,
                            ChartSide& secondSide);

} // namespace otlab
