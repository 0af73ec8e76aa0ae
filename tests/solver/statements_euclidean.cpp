#include "solver/statements.h"

#include <Eigen/Cholesky>
#include <Eigen/IterativeLinearSolvers>

namespace otlab::statements {

namespace {

/// Solves min <C,X> + gamma/2 |X - center|^2 by semismooth Newton steps on the dual. The papers leave the
/// damping, the accuracy of a direction and the line search open. The counts depend on them, so these are
/// the solver's choices.
struct Newton {
    explicit Newton(const Terms& given)
        : terms(given), m(given.a.size()), n(given.b.size()), f(Vector::Zero(m)), g(Vector::Zero(n))
    {
    }

    Table solve(const Table& center, int k)
    {
        const double gamma = terms.gamma(k);
        const Table slack = (terms.cost - gamma * center).rowwise() - g.transpose();
        f = f.max(slack.rowwise().minCoeff());
        Table unclipped = (f.replicate(1, n) - slack) / gamma;
        for (;;) {
            const Vector d = direction(unclipped);
            const Table change = outerSum(d.head(m), d.tail(n));
            const double t = length([&](double s) { return (d * gradient(unclipped + s * change)).sum(); });
            unclipped += t * change;
            f += t * gamma * d.head(m);
            g += t * gamma * d.tail(n);
            ++count;
            if (!(gradient(unclipped).matrix().norm() > tolerance(unclipped.max(0), center, k)))
                return unclipped.max(0);
        }
    }

    [[nodiscard]] double tolerance(const Table& x, const Table& center, int k) const
    {
        if (!terms.parameters.contains("sigma"))
            return terms.tolerance(k);
        return std::max((terms.number("sigma") * (terms.rounded(x) - center)).square().sum(), 1e-10);
    }

    [[nodiscard]] Vector gradient(const Table& unclipped) const
    {
        const Table x = unclipped.max(0);
        Vector misses(m + n);
        misses << x.rowwise().sum() - terms.a, x.colwise().sum().transpose() - terms.b;
        return misses;
    }

    [[nodiscard]] Vector direction(const Table& unclipped) const
    {
        const Eigen::VectorXd downhill = -gradient(unclipped);
        const Eigen::MatrixXd support = (unclipped > 0).cast<double>();
        Eigen::MatrixXd hessian = Eigen::MatrixXd::Zero(m + n, m + n);
        hessian.topRightCorner(m, n) = support;
        hessian.bottomLeftCorner(n, m) = support.transpose();
        const double shift = std::max(damping * std::min(downhill.norm(), 1e-2), 1e-12);
        hessian.diagonal() = Vector(hessian.rowwise().sum().array() + shift);
        if (support.sum() <= 1.5 * double(m + n))
            return Eigen::VectorXd(hessian.ldlt().solve(downhill));
        Eigen::ConjugateGradient<Eigen::MatrixXd, Eigen::Lower | Eigen::Upper> solver(hessian);
        solver.setTolerance(std::clamp(std::sqrt(downhill.norm()), 1e-4, 1e-2));
        return Eigen::VectorXd(solver.solve(downhill));
    }

    /// The whole step if that is good enough, or else to within a percent past the minimum.
    double length(const std::function<double(double)>& slopeAt)
    {
        double high = 1;
        for (double low = slopeAt(1) <= -0.01 * slopeAt(0) ? 1 : 0; high - low > 0.01 * high;)
            (slopeAt((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
        if (high == 1)
            damping = std::max(damping / 4, 1e-6);
        else if (high < 0.3)
            damping = std::min(damping * 3, 1e6);
        return high;
    }

    const Terms& terms;
    Index m;
    Index n;
    Vector f;
    Vector g;
    double damping = 1;
    Index count = 0;
};

} // namespace

/// iPPA and HPE.
Steps euclideanProximal(const Terms& terms)
{
    Steps steps;
    Newton newton(terms);
    Table x = outer(terms.a, terms.b);
    for (int k = 0; k < terms.steps; ++k) {
        x = newton.solve(x, k);
        steps.push_back({x, newton.count});
    }
    return steps;
}

Steps inertialEuclideanProximal(const Terms& terms)
{
    Steps steps;
    Newton newton(terms);
    Table x = outer(terms.a, terms.b);
    Table z = x;
    constexpr double tau = 2;
    double c = 1;
    for (int k = 0; k < terms.steps; ++k) {
        const double theta = rootOf(
            [&](double s) { return tau * terms.gamma(k) * s * s - terms.gamma(0) * c * (1 - s); }, 0, 1);
        const Table center = theta * z + (1 - theta) * x;
        x = newton.solve(center, k);
        z += (x - center) / (tau * theta);
        c *= 1 - theta;
        steps.push_back({x, newton.count});
    }
    return steps;
}

Steps acceleratedHpe(const Terms& terms)
{
    Steps steps;
    Newton newton(terms);
    Table y = outer(terms.a, terms.b);
    Table z = y;
    const double gamma = terms.gamma(0);
    double total = 0;
    for (int k = 0; k < terms.steps; ++k) {
        const double w = (1 + std::sqrt(1 + 4 * gamma * total)) / (2 * gamma);
        const Table center = (total * y + w * z) / (total + w);
        const Table x = newton.solve(center, k);
        y = terms.rounded(x);
        z += w * gamma * (x - center);
        total += w;
        steps.push_back({x, newton.count});
    }
    return steps;
}

} // namespace otlab::statements
