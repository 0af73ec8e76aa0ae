#pragma once

#include "otlab/methods.h"

namespace otlab {

/// One measure, laid out for drawing.
struct ChartSide {
    std::vector<double> x; ///< on the page: the position, or the first two principal axes
    std::vector<double> y;
    std::vector<double> z;      ///< the third principal axis, for points in three dimensions
    std::vector<double> masses; ///< as the solver takes them
    std::vector<Index> order;   ///< the point at each place along a plan's axis
    std::vector<Index> place;   ///< the inverse of order
};

/// An axis that wraps around is drawn from `start` for one period.
struct ChartAxis {
    [[nodiscard]] double wrapped(double position) const;
    [[nodiscard]] double between(double from, double to, double t) const;

    double period = 0;
    double start = 0;
};

/// How a problem is drawn. Both sides share their axes, so that a plan shows its structure.
struct Chart {
    enum class Style : std::uint8_t { Curves, Points, Images };

    /// The problem's measures must be valid. `places` says that they are latitudes and longitudes, which a
    /// great-circle cost says too.
    explicit Chart(std::shared_ptr<const Problem> shown, bool places = false);

    /// Which of a measure's coordinates is drawn from left to right.
    [[nodiscard]] Index horizontalAxis(const Measure& measure) const;
    /// Points in three dimensions, seen after turning them about the upright axis and then tilting them.
    [[nodiscard]] Chart turned(double turn, double tilt) const;
    /// The x and y at time t of what goes from source i to target j, along the way that the cost measures.
    [[nodiscard]] std::pair<double, double> underway(Index i, Index j, double t) const;

    std::shared_ptr<const Problem> problem;
    Style style = Style::Points;
    bool projected = false; ///< x and y are principal axes
    bool reordered = false; ///< places are not the points' own numbers
    bool isMap = false;     ///< x is the longitude, and y the latitude
    bool onSphere = false;
    ChartAxis across;
    ChartAxis up;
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
