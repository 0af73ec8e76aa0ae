#include "costs/lattice.h"

#include <algorithm>

namespace otlab {

namespace {

std::vector<double> sortedAlong(const Table& points, Index axis)
{
    std::vector<double> values(points.rows());
    Eigen::Map<Vector>(values.data(), points.rows()) = points.col(axis);
    if (!std::ranges::is_sorted(values))
        std::ranges::sort(values);
    return values;
}

Placement::Nodes nodesOf(const Table& points, const Lattice& lattice)
{
    auto nodes = std::make_shared<std::vector<std::int32_t>>(points.rows());
    for (Index axis = 0; axis < points.cols(); ++axis) {
        const std::vector<double>& lines = lattice.lines[axis];
        const Index stride = lattice.stride(axis);
        Index line = 0;
        for (Index i = 0; i < points.rows(); ++i) {
            // Points come in spatial order, so the next one's line is usually a few steps on.
            const double x = points(i, axis);
            for (int steps = 0; steps < 8 && lines[line] < x; ++steps)
                ++line;
            if (lines[line] != x)
                line = std::ranges::lower_bound(lines, x) - lines.begin();
            (*nodes)[i] += static_cast<std::int32_t>(line * stride);
        }
    }
    return nodes;
}

/// Distances are taken from the best node so far, so that rounding does not add up along the line.
void sweep(const std::vector<double>& lines, double* values, Index stride, Index first, Index step)
{
    double bestAt = lines[first];
    double best = HUGE_VAL;
    for (Index k = first; k >= 0 && k < std::ssize(lines); k += step) {
        double& value = values[k * stride];
        if (const double reached = best + std::abs(lines[k] - bestAt); reached <= value) {
            value = reached;
        } else {
            best = value;
            bestAt = lines[k];
        }
    }
}

} // namespace

Index Lattice::size() const
{
    return stride(0) * extent(0);
}

Index Lattice::stride(Index axis) const
{
    Index product = 1;
    for (Index later = axis + 1; later < std::ssize(lines); ++later)
        product *= extent(later);
    return product;
}

void Lattice::spread(Vector& values) const
{
    for (Index axis = 0; axis < std::ssize(lines); ++axis) {
        const Index apart = stride(axis);
        for (Index slab = 0; slab < values.size(); slab += apart * extent(axis)) {
            for (Index first = slab; first < slab + apart; ++first) {
                sweep(lines[axis], &values[first], apart, 0, 1);
                sweep(lines[axis], &values[first], apart, extent(axis) - 1, -1);
            }
        }
    }
}

Vector Placement::cTransform(const Vector& g) const
{
    Vector values = Vector::Constant(lattice->size(), HUGE_VAL);
    for (Index j = 0; j < g.size(); ++j)
        values[(*targets)[j]] = std::min(values[(*targets)[j]], -g[j]);
    lattice->spread(values);
    Vector f(std::ssize(*sources));
    std::ranges::transform(*sources, f.begin(), [&](Index node) { return values[node]; });
    return f;
}

std::optional<Placement> placeOnLattice(const Table& sources, const Table& targets)
{
    const Index mostNodes = 16 * (sources.rows() + targets.rows());
    auto lattice = std::make_shared<Lattice>();
    for (Index axis = 0; axis < sources.cols(); ++axis) {
        std::vector<double>& lines = lattice->lines.emplace_back(sources.rows() + targets.rows());
        std::ranges::merge(sortedAlong(sources, axis), sortedAlong(targets, axis), lines.begin());
        lines.erase(std::ranges::unique(lines).begin(), lines.end());
        if (lattice->size() > mostNodes)
            return std::nullopt;
    }
    return Placement{lattice, nodesOf(sources, *lattice), nodesOf(targets, *lattice)};
}

} // namespace otlab
