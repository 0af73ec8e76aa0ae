#include "costs/cost_statistics.h"

#include "costs/farthest_pair.h"
#include "kernels/parallel.h"

#include <algorithm>

namespace otlab {

namespace {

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

double scaleOf(const CostSource& costs, const Cost& kept)
{
    double largest = 0;
    if (costs.problem.costs) {
        const std::vector<double>& values = costs.problem.costs->values;
        const auto sizes = Eigen::Map<const Vector>(values.data(), std::ssize(values)).abs();
        if (largest = sizes.maxCoeff(); largest == HUGE_VAL)
            largest = (sizes < HUGE_VAL).select(sizes, 0).maxCoeff();
        return largest > 0 ? largest : 1;
    }
    const bool whole = kept.rows() == costs.sourcePoints.rows() && kept.cols() == costs.targetPoints.rows();
    if (kept.hasPoints() || !whole) {
        largest = largestCost(costs, whole ? &kept : nullptr);
    } else {
        Vector scratch;
        for (Index i = 0; i < kept.rows(); ++i)
            largest = std::max(largest, kept.row(i, scratch).maxCoeff());
    }
    if (!(largest < 1e200))
        throw InputError("the largest cost is beyond 1e200; use a lower power, or larger units");
    return largest > 0 ? largest : 1;
}

double smallCost(const Cost& cost, double scale)
{
    const Index samples = std::min<Index>(kernels::isOverdue() ? 2 : 16, cost.rows());
    std::vector<double> least(samples);
    kernels::forParts(samples, kernels::partsFor(double(samples * cost.cols())), [&](kernels::Part part) {
        Vector scratch;
        for (Index k = part.begin; k < part.end; ++k) {
            const auto row = cost.row(k * cost.rows() / samples, scratch);
            least[k] = std::min(scale, (row != 0).select(row.abs(), scale).minCoeff());
        }
    });
    std::ranges::sort(least);
    const double sampled = least[(least.size() - 1) / 4];
    if (cost.hasPoints() || sampled < 1e-2 * scale)
        return sampled;
    // Most rows may hold nothing but huge costs for closed routes, and the ordinary ones are then far below.
    double ordinary = 0;
    Vector scratch;
    for (Index i = 0; i < cost.rows(); ++i) {
        const auto sizes = cost.row(i, scratch).abs();
        ordinary = std::max(ordinary, (sizes < 1e-6 * sampled).select(sizes, 0).maxCoeff());
    }
    return ordinary > 0 ? ordinary : sampled;
}

double scaledNorm(const Cost& cost, double scale)
{
    const kernels::Formula* formula = cost.formula();
    if (formula && formula->isSquared())
        return std::sqrt(std::max(0.0, sumOfPowers(cost, std::sqrt(scale), true)));
    if (formula && formula->isPlainDistance() && (!formula->cityblock || cost.view().dimension == 1))
        return std::sqrt(sumOfPowers(cost, scale, false));
    // It only scales a residual, so some rows of a large problem will do.
    const Index count =
        std::clamp<Index>(10'000'000 / cost.cols(), std::min<Index>(64, cost.rows()), cost.rows());
    const double sum = kernels::sumParts(count, double(count * cost.cols()), [&](kernels::Part part) {
        Vector scratch;
        double squares = 0;
        for (Index k = part.begin; k < part.end; ++k) {
            const auto row = cost.row(k * cost.rows() / count, scratch);
            squares += (row < HUGE_VAL).select(row * (1 / scale), 0).square().sum();
        }
        return squares;
    });
    return std::sqrt(sum * double(cost.rows()) / double(count));
}

} // namespace otlab
