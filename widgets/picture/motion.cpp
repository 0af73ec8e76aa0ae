#include "picture/motion.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace otlab {

namespace {

/// Systematic sampling: `count` equal parcels, at evenly spaced quantiles of the row.
void addThinned(Index source, const PlanRow& row, Index count, std::vector<Plan::Entry>& parcels)
{
    const double each = std::accumulate(row.masses.begin(), row.masses.end(), 0.0) / double(count);
    const double phase = std::fmod(0.6180339887 * double(source + 1), 1.0); // so that rows differ
    double filled = phase;
    for (std::size_t k = 0; k < row.targets.size(); ++k) {
        filled += row.masses[k] / each;
        if (filled >= 1) {
            parcels.push_back({source, row.targets[k], std::floor(filled) * each});
            filled -= std::floor(filled);
        }
    }
}

/// The two bins around a fractional position, and the share of the second.
struct Straddle {
    Straddle(double position, Index bins)
    {
        position = std::clamp(position, 0.0, double(bins - 1));
        low = static_cast<Index>(position);
        high = std::min(low + 1, bins - 1);
        share = position - double(low);
    }

    Index low;
    Index high;
    double share;
};

/// A bin stands for mass that is spread over it, and moving only its center makes ripples. They are
/// largest halfway, and so is this blur, along the axis whose neighbors are `stride` apart.
void smoothRipples(std::vector<double>& bins, double t, Index stride, Index length)
{
    const std::vector<double> rough = bins;
    for (Index k = 0; k < std::ssize(bins); ++k) {
        if (k / stride % length + 1 < length) {
            const double moved = t * (1 - t) * (rough[k] - rough[k + stride]);
            bins[k] -= moved;
            bins[k + stride] += moved;
        }
    }
}

} // namespace

Motion motionOf(const ChartPtr& chart, const Plan& plan, Detail detail, const std::stop_token& stop)
{
    const bool quick = detail == Detail::Quick;
    const Index perRow = std::clamp<Index>((quick ? 8'000 : 60'000) / plan.rows(), 4, 256);
    Motion motion{chart, {}};
    PlanRow row;
    for (Index source = 0; source < plan.rows() && !stop.stop_requested();) {
        plan.row(source, row);
        if (std::ssize(row.targets) > perRow) {
            addThinned(source, row, perRow, motion.parcels);
        } else {
            for (std::size_t k = 0; k < row.targets.size(); ++k)
                motion.parcels.push_back({source, row.targets[k], row.masses[k]});
        }
        const Index work = quick ? (std::ssize(row.targets) + 200) * plan.rows() : 0;
        // Some rows will do for a cloud. A curve or an image made of them would be false.
        const Index skipped = chart->style == Chart::Style::Points ? work / 1'000'000 : 0;
        if (skipped == 0 && work > 40'000'000)
            return {chart, {}};
        source += 1 + skipped;
    }
    std::ranges::sort(motion.parcels, std::greater(), &Plan::Entry::mass);
    return motion;
}

std::vector<double> curveOf(const ChartSide& side, double low, double high, Index bins)
{
    std::vector<double> curve(bins);
    const double binsPerUnit = high > low ? double(bins - 1) / (high - low) : 0;
    for (std::size_t k = 0; k < side.x.size(); ++k) {
        const Straddle at((side.x[k] - low) * binsPerUnit, bins);
        curve[at.low] += side.masses[k] * (1 - at.share);
        curve[at.high] += side.masses[k] * at.share;
    }
    return curve;
}

std::vector<double> curveAt(const Motion& motion, double t, double low, double high, Index bins)
{
    ChartSide underway;
    for (const auto& [i, j, mass] : motion.parcels) {
        underway.x.push_back(motion.chart->underway(i, j, t).first);
        underway.masses.push_back(mass);
    }
    std::vector<double> curve = curveOf(underway, low, high, bins);
    for (int pass = 0; pass < 3; ++pass)
        smoothRipples(curve, t, 1, bins);
    return curve;
}

std::vector<double> imageAt(const Motion& motion, double t, Index rows, Index cols, double cellWidth)
{
    std::vector<double> image(rows * cols);
    for (const auto& [i, j, mass] : motion.parcels) {
        const auto [x, y] = motion.chart->underway(i, j, t);
        const Straddle row((y + 0.5) / cellWidth - 0.5, rows);
        const Straddle col((x + 0.5) / cellWidth - 0.5, cols);
        for (const auto& [line, part] : {std::pair(row.low, 1 - row.share), std::pair(row.high, row.share)}) {
            image[line * cols + col.low] += mass * part * (1 - col.share);
            image[line * cols + col.high] += mass * part * col.share;
        }
    }
    smoothRipples(image, t, 1, cols);
    smoothRipples(image, t, cols, rows);
    return image;
}

} // namespace otlab
