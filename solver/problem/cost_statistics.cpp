#include "problem/cost_statistics.h"

#include "kernels/parallel.h"

#include <algorithm>

namespace otlab {

namespace {

Eigen::Map<const Table> pointsOf(const Measure& measure)
{
    return {measure.positions.data(), measure.size(), measure.dimension};
}

Index farthestFrom(const double* point, const Measure& measure, Metric metric)
{
    Index farthest = 0;
    double largest = -1;
    for (Index i = 0; i < measure.size(); ++i) {
        const double value = distance(metric, point, measure.position(i), measure.dimension);
        if (value > largest) {
            largest = value;
            farthest = i;
        }
    }
    return farthest;
}

/// The points that are more than `known` from some corner of the others' bounding box.
std::vector<Index> contenders(const Measure& measure, const Measure& others, Metric metric, double known)
{
    const Vector low = pointsOf(others).colwise().minCoeff();
    const Vector high = pointsOf(others).colwise().maxCoeff();
    Vector corner(measure.dimension);
    std::vector<Index> result;
    for (Index i = 0; i < measure.size(); ++i) {
        const Eigen::Map<const Vector> point(measure.position(i), measure.dimension);
        corner = (point - low > high - point).select(low, high);
        if (distance(metric, point.data(), corner.data(), measure.dimension) > known)
            result.push_back(i);
    }
    return result;
}

/// One number per row, from body(row).
template <class Body>
Vector perRow(const Cost& cost, const Body& body)
{
    Vector values(cost.rows());
    kernels::forParts(cost.rows(), kernels::partsFor(cost.entries()), [&](kernels::Part part) {
        Vector scratch;
        for (Index i = part.begin; i < part.end; ++i)
            values[i] = body(cost.row(i, scratch));
    });
    return values;
}

double largestDistance(const Problem& problem)
{
    const Index j = farthestFrom(problem.source.position(0), problem.target, problem.metric);
    const Index i = farthestFrom(problem.target.position(j), problem.source, problem.metric);
    const double known =
        problem.cost(i, farthestFrom(problem.source.position(i), problem.target, problem.metric));
    const auto sources = contenders(problem.source, problem.target, problem.metric, known);
    const auto targets = contenders(problem.target, problem.source, problem.metric, known);
    if (sources.empty() || targets.empty())
        return known;
    const CostPtr rest = costBetween(problem, sources, targets);
    return std::max(known, perRow(*rest, [](const auto& row) { return row.maxCoeff(); }).maxCoeff());
}

/// The sum over all pairs of |p - q|^2, or of its square, from the moments of each side.
double sumOfPowers(const Cost& cost, double unit, bool fourth)
{
    const Eigen::RowVectorXd center = cost.targets().points.colwise().mean();
    const Eigen::MatrixXd p = (cost.sources().points.matrix().rowwise() - center) / unit;
    const Eigen::MatrixXd q = (cost.targets().points.matrix().rowwise() - center) / unit;
    const Eigen::VectorXd pp = p.rowwise().squaredNorm();
    const Eigen::VectorXd qq = q.rowwise().squaredNorm();
    const auto m = double(cost.rows());
    const auto n = double(cost.cols());
    if (!fourth)
        return n * pp.sum() + m * qq.sum();
    const auto moments = [](const Eigen::MatrixXd& x) { return x.transpose().lazyProduct(x).eval(); };
    return n * pp.squaredNorm() + m * qq.squaredNorm() + 2 * pp.sum() * qq.sum() +
           4 * moments(p).cwiseProduct(moments(q)).sum() -
           4 * p.colwise().sum().dot(qq.transpose().lazyProduct(q));
}

} // namespace

double scaleOf(const Problem& problem)
{
    double largest = 0;
    if (problem.costs) {
        for (const double value : problem.costs->values)
            largest = std::max(largest, value < HUGE_VAL ? std::abs(value) : 0);
    } else {
        largest = largestDistance(problem);
    }
    return largest > 0 ? largest : 1;
}

double smallCost(const Cost& cost, double scale)
{
    const Index samples = std::min<Index>(16, cost.rows());
    std::vector<double> least;
    Vector scratch;
    for (Index k = 0; k < samples; ++k) {
        const auto row = cost.row(k * cost.rows() / samples, scratch);
        least.push_back(std::min(scale, (row != 0).select(row.abs(), scale).minCoeff()));
    }
    std::ranges::sort(least);
    return least[(least.size() - 1) / 4];
}

double scaledNorm(const Cost& cost, double scale)
{
    if (cost.hasPoints() && cost.metric() == Metric::SquaredEuclidean)
        return std::sqrt(std::max(0.0, sumOfPowers(cost, std::sqrt(scale), true)));
    if (cost.hasPoints() && (cost.metric() == Metric::Euclidean || cost.view().dimension == 1))
        return std::sqrt(sumOfPowers(cost, scale, false));
    const auto squares = [&](const auto& row) {
        return (row < HUGE_VAL).select(row * (1 / scale), 0).square().sum();
    };
    return std::sqrt(perRow(cost, squares).sum());
}

} // namespace otlab
