#include "picture/chart.h"

#include "otlab/internal/geography.h"

#include <Eigen/Geometry>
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

/// Longitudes are cut where the places leave the widest gap, so that the Pacific can be in the middle.
double westernEdge(const ChartSide& source, const ChartSide& target)
{
    std::vector<double> longitudes = source.x;
    longitudes.insert(longitudes.end(), target.x.begin(), target.x.end());
    for (double& longitude : longitudes)
        longitude = std::remainder(longitude, 360);
    std::ranges::sort(longitudes);
    double widest = longitudes.front() + 360 - longitudes.back();
    double edge = longitudes.front() - widest / 2;
    for (std::size_t k = 1; k < longitudes.size(); ++k) {
        if (const double gap = longitudes[k] - longitudes[k - 1]; gap > widest + 30) {
            widest = gap;
            edge = longitudes[k] - gap / 2;
        }
    }
    return edge;
}

void findWrapping(Chart& chart)
{
    const Problem& problem = *chart.problem;
    const auto least = [](const auto& first, const auto& second) {
        return std::min(std::ranges::min(first), std::ranges::min(second));
    };
    if (chart.onSphere) {
        chart.across = {360, westernEdge(chart.source, chart.target)};
        for (ChartSide* side : {&chart.source, &chart.target})
            std::ranges::transform(side->x, side->x.begin(),
                                   [&](double x) { return chart.across.wrapped(x); });
    } else if (const std::vector<double> periods = periodsOf(problem); periods.size() <= 2) {
        const Index axis = chart.horizontalAxis(problem.target);
        chart.across = {periods[axis], least(chart.source.x, chart.target.x)};
        chart.up = {periods.size() == 2 ? periods[1 - axis] : 0, least(chart.source.y, chart.target.y)};
    }
}

void placeByCoordinates(const Measure& measure, ChartSide& side, bool onLine, Index axis)
{
    for (Index i = 0; i < measure.size(); ++i) {
        if (onLine) {
            side.x.push_back(measure.dimension == 1 ? measure.positions[i] : double(i));
            side.y.push_back(0);
        } else {
            side.x.push_back(measure.position(i)[axis]);
            side.y.push_back(measure.position(i)[1 - axis]);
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
    if (!sorted) {
        std::vector<std::pair<double, Index>> keyed(keys.size());
        std::ranges::transform(side.order, keyed.begin(), [&](Index i) { return std::pair(keys[i], i); });
        std::ranges::sort(keyed);
        std::ranges::transform(keyed, side.order.begin(), &std::pair<double, Index>::second);
    }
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
        return pointsOf(measure)(Eigen::seq(0, measure.size() - 1, stride), Eigen::indexing::all);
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
    if (first.dimension == 3) {
        const Eigen::VectorXd depth = takeLeadingAxis(sample);
        firstSide.z = along(first, depth);
        secondSide.z = along(second, depth);
    }
}

double ChartAxis::wrapped(double position) const
{
    return period > 0 ? position - period * std::floor((position - start) / period) : position;
}

double ChartAxis::between(double from, double to, double t) const
{
    return period > 0 ? wrapped(from + t * std::remainder(to - from, period)) : std::lerp(from, to, t);
}

Index Chart::horizontalAxis(const Measure& measure) const
{
    return isMap ? 1 - latitudeAxis(measure) : measure.layout == Measure::Layout::Grid ? 1 : 0;
}

Chart Chart::turned(double turn, double tilt) const
{
    const auto middleOf = [this](std::vector<double> ChartSide::* axis) {
        return (std::min(std::ranges::min(source.*axis), std::ranges::min(target.*axis)) +
                std::max(std::ranges::max(source.*axis), std::ranges::max(target.*axis))) /
               2;
    };
    const Eigen::Vector3d middle(middleOf(&ChartSide::x), middleOf(&ChartSide::y), middleOf(&ChartSide::z));
    const Eigen::Matrix3d rotation = (Eigen::AngleAxisd(tilt, Eigen::Vector3d::UnitX()) *
                                      Eigen::AngleAxisd(turn, Eigen::Vector3d::UnitY()))
                                         .matrix();
    Chart seen = *this;
    for (ChartSide* side : {&seen.source, &seen.target}) {
        for (std::size_t k = 0; k < side->z.size(); ++k) {
            const Eigen::Vector3d point =
                middle + rotation * (Eigen::Vector3d(side->x[k], side->y[k], side->z[k]) - middle);
            std::tie(side->x[k], side->y[k], side->z[k]) = std::tuple(point.x(), point.y(), point.z());
        }
    }
    return seen;
}

std::pair<double, double> Chart::underway(Index i, Index j, double t) const
{
    if (!onSphere)
        return {across.between(source.x[i], target.x[j], t), up.between(source.y[i], target.y[j], t)};
    const Eigen::Vector3d from(Place{source.y[i], source.x[i]}.unitVector().data());
    const Eigen::Vector3d to(Place{target.y[j], target.x[j]}.unitVector().data());
    const double angle = std::max(1e-9, std::acos(std::clamp(from.dot(to), -1.0, 1.0)));
    const Eigen::Vector3d now = std::sin((1 - t) * angle) * from + std::sin(t * angle) * to;
    const Place place = Place::toward({now.x(), now.y(), now.z()});
    return {across.wrapped(place.longitude), place.latitude};
}

Chart::Chart(std::shared_ptr<const Problem> shown, bool places) : problem(std::move(shown))
{
    const Measure& from = problem->source;
    const Measure& to = problem->target;
    const bool grids = from.layout == Measure::Layout::Grid && to.layout == Measure::Layout::Grid;
    // With a cost matrix the sides may lie in different spaces; then only their numbers are left.
    const bool onLine = from.dimension != to.dimension || from.dimension == 1;
    style = onLine ? Style::Curves : grids ? Style::Images : Style::Points;
    projected = !onLine && from.dimension > 2;
    onSphere = !problem->costs && problem->metric == Metric::GreatCircle;
    isMap = style == Style::Points && !projected && (places || onSphere);

    ChartSide sourceAxes;
    ChartSide targetAxes;
    if (style == Style::Points)
        projectOnPrincipalAxes(from, to, sourceAxes, targetAxes);
    if (projected) {
        source = sourceAxes;
        target = targetAxes;
    } else {
        placeByCoordinates(from, source, onLine, horizontalAxis(from));
        placeByCoordinates(to, target, onLine, horizontalAxis(to));
        findWrapping(*this);
    }
    reordered = orderBy(onLine ? source.x : sourceAxes.x, from, source);
    reordered |= orderBy(onLine ? target.x : targetAxes.x, to, target);
    source.masses = massesOf(from, problem->kind);
    target.masses = massesOf(to, problem->kind);
}

} // namespace otlab
