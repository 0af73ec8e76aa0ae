#include "costs/cost_statistics.h"

#include "kernels/parallel.h"

#include <algorithm>

namespace otlab {

namespace {

Index farthestFrom(const double* point, const Table& others, const GroundCost& ground)
{
    Index farthest = 0;
    double largest = -1;
    for (Index i = 0; i < others.rows(); ++i) {
        const double value = ground.between(point, &others(i, 0), others.cols());
        if (value > largest) {
            largest = value;
            farthest = i;
        }
    }
    return farthest;
}

/// The points that may be more than `known` from one of the others. A formula grows with each axis's
/// step, so the farthest corner of the others' bounding box settles that.
std::vector<Index> contenders(const Table& points, const Table& others, const GroundCost& ground,
                              double known)
{
    const Vector low = others.colwise().minCoeff();
    const Vector high = others.colwise().maxCoeff();
    const bool grows = ground.formula().has_value();
    Vector corner(points.cols());
    std::vector<Index> result;
    for (Index i = 0; i < points.rows(); ++i) {
        const Eigen::Map<const Vector> point(&points(i, 0), points.cols());
        corner = (point - low > high - point).select(low, high);
        if (!grows || ground.between(point.data(), corner.data(), points.cols()) > known)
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
        for (Index i = part.begin; i < part.end; ++i) {
            kernels::checkDeadline(i);
            values[i] = body(cost.row(i, scratch));
        }
    });
    return values;
}

double largestDistance(const CostSource& costs)
{
    const auto& [problem, ground, from, to] = costs;
    const Index j = farthestFrom(&from(0, 0), to, *ground);
    const Index i = farthestFrom(&to(j, 0), from, *ground);
    const double known =
        ground->between(&from(i, 0), &to(farthestFrom(&from(i, 0), to, *ground), 0), from.cols());
    const auto sources = contenders(from, to, *ground, known);
    const auto targets = contenders(to, from, *ground, known);
    if (sources.empty() || targets.empty())
        return known;
    try {
        const auto largest = [](const auto& row) { return row.maxCoeff(); };
        return std::max(known, perRow(*costs.between(sources, targets), largest).maxCoeff());
    } catch (const kernels::Interrupted&) {
        return known;
    }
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

double scaleOf(const CostSource& costs)
{
    double largest = 0;
    if (costs.problem.costs) {
        for (const double value : costs.problem.costs->values)
            largest = std::max(largest, value < HUGE_VAL ? std::abs(value) : 0);
    } else {
        largest = largestDistance(costs);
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
    const kernels::Formula* formula = cost.formula();
    if (formula && formula->isSquared())
        return std::sqrt(std::max(0.0, sumOfPowers(cost, std::sqrt(scale), true)));
    if (formula && formula->isPlainDistance() && (!formula->cityblock || cost.view().dimension == 1))
        return std::sqrt(sumOfPowers(cost, scale, false));
    const auto squares = [&](const auto& row) {
        return (row < HUGE_VAL).select(row * (1 / scale), 0).square().sum();
    };
    return std::sqrt(perRow(cost, squares).sum());
}

} // namespace otlab
