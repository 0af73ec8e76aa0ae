#include "learning/unrolled.h"

#include "problem/arrays.h"

namespace otlab::learning {

std::vector<double> unrolledGradient(const Measure& generated, const Measure& data, double epsilon,
                                     Index iterations)
{
    using Eigen::MatrixXd;
    using Eigen::VectorXd;
    const Index m = generated.size();
    const Index n = data.size();
    const Eigen::Map<const MatrixXd> y(generated.positions.data(), data.dimension, m);
    const Eigen::Map<const MatrixXd> x(data.positions.data(), data.dimension, n);
    MatrixXd cost(m, n);
    for (Index j = 0; j < n; ++j)
        cost.col(j) = (y.colwise() - x.col(j)).colwise().squaredNorm();
    // A row's least cost goes into u, and so changes no plan. The floor keeps far points from vanishing.
    const MatrixXd kernel = ((cost.colwise() - cost.rowwise().minCoeff()).array() / -epsilon).max(-200).exp();

    MatrixXd u(m, iterations);
    MatrixXd v = MatrixXd::Ones(n, iterations + 1);
    for (Index t = 0; t < iterations; ++t) {
        u.col(t) = (double(m) * kernel * v.col(t)).cwiseInverse();
        v.col(t + 1) = (double(n) * kernel.transpose() * u.col(t)).cwiseInverse();
    }
    const MatrixXd plan = u.col(iterations - 1).asDiagonal() * kernel * v.col(iterations).asDiagonal();
    const MatrixXd prices = plan.cwiseProduct(cost);

    // Backward through the updates. Each slope is by the logarithm of u or of v.
    MatrixXd byRowSums(m, iterations);
    MatrixXd byColSums(n, iterations);
    VectorXd rowSlopes = prices.rowwise().sum();
    VectorXd colSlopes = prices.colwise().sum();
    for (Index t = iterations - 1; t >= 0; --t) {
        byColSums.col(t) = -double(n) * colSlopes.cwiseProduct(v.col(t + 1));
        rowSlopes += u.col(t).cwiseProduct(kernel * byColSums.col(t));
        byRowSums.col(t) = -double(m) * rowSlopes.cwiseProduct(u.col(t));
        colSlopes = v.col(t).cwiseProduct(kernel.transpose() * byRowSums.col(t));
        rowSlopes.setZero();
    }
    const MatrixXd byKernel = u * byColSums.transpose() + byRowSums * v.leftCols(iterations).transpose();
    const MatrixXd byCost = plan - (prices + byKernel.cwiseProduct(kernel)) / epsilon;
    const MatrixXd gradient = 2 * (y * byCost.rowwise().sum().asDiagonal() - x * byCost.transpose());
    return {gradient.data(), gradient.data() + gradient.size()};
}

} // namespace otlab::learning
