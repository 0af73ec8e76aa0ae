#include "picture/chart.h"

#include <Eigen/Core>
#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

using Points = Eigen::Map<const Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>;

Points pointsOf(const Measure& measure)
{
    return {measure.positions.data(), measure.size(), measure.dimension};
}

/// By power iteration, which needs no d x d matrix. The axis is then removed from `centered`.
Eigen::VectorXd takeLeadingAxis(Eigen::MatrixXd& centered)
{
    Eigen::VectorXd axis = Eigen::VectorXd::LinSpaced(centered.cols(), 2, 1).normalized();
    for (int round = 0; round < 30; ++round) {
        const Eigen::VectorXd next = centered.transpose() * (centered * axis);
        if (next.stableNorm() > 0)
            axis = next.stableNormalized();
    }
    centered -= (centered * axis).eval() * axis.transpose();
    return axis;
}

std::vector<double> along(const Measure& measure, const Eigen::VectorXd& axis)
{
    const Eigen::VectorXd values = pointsOf(measure) * axis;
    return {values.begin(), values.end()};
}

void placeByCoordinates(const Measure& measure, ChartSide& side, bool onLine)
{
    const bool grid = measure.layout == Measure::Layout::Grid;
    for (Index i = 0; i < measure.size(); ++i) {
        if (onLine) {
            side.x.push_back(measure.dimension == 1 ? measure.positions[i] : double(i));
            side.y.push_back(0);
        } else {
            side.x.push_back(measure.position(i)[grid ? 1 : 0]);
            side.y.push_back(measure.position(i)[grid ? 0 : 1]);
        }
    }
}

/// Returns whether that changed the order.
bool orderBy(const std::vector<double>& keys, const Measure& measure, ChartSide& side)
{
    side.order.resize(measure.size());
    side.place.resize(measure.size());
    std::iota(side.order.begin(), side.order.end(), 0);
    const bool sorted = std::ranges::is_sorted(keys);
    if (!sorted)
        std::ranges::sort(side.order, {}, [&](Index i) { return std::pair(keys[i], i); });
    for (Index k = 0; k < measure.size(); ++k)
        side.place[side.order[k]] = k;
    return !sorted;
}

std::vector<double> massesOf(const Measure& measure, Kind kind)
{
    return describe(kind).keepsMasses ? measure.weights : sharesOf(measure);
}

} // namespace

std::vector<double> sharesOf(const Measure& measure)
{
    std::vector<double> shares = measure.weights;
    for (const double total = measure.total(); double& share : shares)
        share /= total;
    return shares;
}

void projectOnPrincipalAxes(const Measure& first, const Measure& second, ChartSide& firstSide,
                            ChartSide& secondSide)
{
    constexpr Index mostSamples = 2000;
    const Index stride = (first.size() + second.size()) / mostSamples + 1;
    const auto some = [&](const Measure& measure) {
        return pointsOf(measure)(Eigen::seq(0, measure.size() - 1, stride), Eigen::all);
    };
    Eigen::MatrixXd sample(some(first).rows() + some(second).rows(), first.dimension);
    sample << some(first), some(second);
    sample.rowwise() -= sample.colwise().mean().eval();

    const Eigen::VectorXd horizontal = takeLeadingAxis(sample);
    const Eigen::VectorXd vertical = takeLeadingAxis(sample);
    firstSide.x = along(first, horizontal);
    firstSide.y = along(first, vertical);
    secondSide.x = along(second, horizontal);
    secondSide.y = along(second, vertical);
}

Chart::Chart(std::shared_ptr<const Problem> shown) : problem(std::move(shown))
{
    const Measure& from = problem->source;
    const Measure& to = problem->target;
    const bool grids = from.layout == Measure::Layout::Grid && to.layout == Measure::Layout::Grid;
    // With a cost matrix the sides may lie in different spaces; then only their numbers are left.
    const bool onLine = from.dimension != to.dimension || from.dimension == 1;
    style = onLine ? Style::Curves : grids ? Style::Images : Style::Points;
    projected = !onLine && from.dimension > 2;

    ChartSide sourceAxes;
    ChartSide targetAxes;
    if (style == Style::Points)
        projectOnPrincipalAxes(from, to, sourceAxes, targetAxes);
    if (projected) {
        source = sourceAxes;
        target = targetAxes;
    } else {
        placeByCoordinates(from, source, onLine);
        placeByCoordinates(to, target, onLine);
    }
    reordered = orderBy(onLine ? source.x : sourceAxes.x, from, source);
    reordered |= orderBy(onLine ? target.x : targetAxes.x, to, target);
    source.masses = massesOf(from, problem->kind);
    target.masses = massesOf(to, problem->kind);
}

} // namespace otlab
