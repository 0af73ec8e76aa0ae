#pragma once

#include "otlab/plan.h"
#include "picture/chart.h"

#include <stop_token>

namespace otlab {

/// A run of places along one axis of a plan, and how many pixels show it.
struct Extent {
    bool operator==(const Extent&) const = default;

    Index first = 0;
    Index count = std::numeric_limits<Index>::max();
    Index pixels = 512;
};

struct Viewport {
    bool operator==(const Viewport&) const = default;

    Extent rows;
    Extent cols;
};

/// Part of a plan, pooled to the size of the screen. A cell holds the largest of its entries, so
/// that a thin support stays visible however large the plan is.
struct PlanPicture {
    ChartPtr chart;
    Plan plan;
    Viewport viewport;        ///< within the plan, with at most one pixel per place
    std::vector<float> cells; ///< row by row, in units of `largest`
    double largest = 0;
    std::vector<double> sent; ///< by the points' own numbers
    std::vector<double> received;
};

enum class Detail : std::uint8_t {
    Quick, ///< for a live view: of a large plan, only some rows are read
    Full,
};

PlanPicture pictureOf(const ChartPtr& chart, const Plan& plan, Viewport viewport, Detail detail,
                      const std::stop_token& stop = {});

} // namespace otlab
