#include "solver/statements.h"

namespace otlab::statements {

namespace {

/// KL(x|y), in which entries below 1e-16 count as 1e-16.
double divergence(Table x, Table y)
{
    x = x.max(1e-16);
    y = y.max(1e-16);
    return (x * (x / y).log() - x + y).sum();
}

/// Solves min <cost, X> + gamma KL(X|center) by scaling rows and columns in turn. g carries over.
struct Scaling {
    explicit Scaling(const Terms& given) : terms(given), g(Vector::Zero(given.b.size())) {}

    Table solve(const Table& cost, const Table& center, double gamma, int k)
    {
        const auto power = [&](double penalty) { return penalty > 0 ? penalty / (penalty + gamma) : 1; };
        const Eigen::MatrixXd kernel = center * (-cost / gamma).exp();
        Vector v = (g / gamma).exp();
        for (int done = 1;; ++done) {
            const Vector u = (terms.a / (kernel * v.matrix()).array()).pow(power(terms.l1));
            v = (terms.b / (kernel.transpose() * u.matrix()).array()).pow(power(terms.l2));
            f = gamma * u.log();
            g = gamma * v.log();
            ++updates;
            Table x = outer(u, v) * kernel.array();
            if (!x.allFinite() || accepts(x, center, k, done))
                return x;
        }
    }

    /// The methods differ in this test, and a method's parameters tell which is its own.
    [[nodiscard]] bool accepts(const Table& x, const Table& center, int k, int done) const
    {
        if (terms.parameters.contains("epsilon"))
            return true;
        if (terms.numberOr("inner", 0) > 0)
            return done >= terms.number("inner");
        const Vector sent = x.rowwise().sum();
        if (terms.l1 > 0)
            return terms.l1 * divergence(sent, terms.a * (-f / terms.l1).exp()) <= terms.tolerance(k);
        if (terms.chose("test", "marginal"))
            return (sent - terms.a).matrix().norm() <= terms.tolerance(k);
        const Table rounded = terms.rounded(x);
        if (terms.chose("test", "bregman") || terms.chose("criterion", "absolute"))
            return divergence(rounded, x) <= terms.tolerance(k);
        const double share = std::pow(terms.number("sigma"), terms.chose("criterion", "relative") ? 1 : 2);
        return divergence(rounded, x) <= share * divergence(rounded, center);
    }

    const Terms& terms;
    Vector f;
    Vector g;
    Index updates = 0;
};

Table ones(const Terms& terms)
{
    return Table::Ones(terms.a.size(), terms.b.size());
}

Table firstPlan(const Terms& terms)
{
    return terms.l1 > 0 ? ones(terms) : outer(terms.a, terms.b);
}

} // namespace

/// Sinkhorn and Scaling.
Steps sinkhorn(const Terms& terms)
{
    Steps steps;
    Scaling scaling(terms);
    for (int k = 0; k < terms.steps; ++k) {
        const Table x = scaling.solve(terms.cost, ones(terms), terms.number("epsilon"), k);
        steps.push_back({x, scaling.updates});
    }
    return steps;
}

Steps majorization(const Terms& terms)
{
    Steps steps;
    const double l = terms.l1 + terms.l2;
    Table x = outer(terms.a, terms.b);
    for (int k = 0; k < terms.steps; ++k) {
        x *= (-terms.cost / l).exp() * outer((terms.a / x.rowwise().sum()).pow(terms.l1 / l),
                                             (terms.b / x.colwise().sum().transpose()).pow(terms.l2 / l));
        steps.push_back({x, k + 1});
    }
    return steps;
}

/// IPOT, iEPPA, BHPE and IBPUOT.
Steps entropicProximal(const Terms& terms)
{
    Steps steps;
    Scaling scaling(terms);
    Table x = firstPlan(terms);
    for (int k = 0; k < terms.steps; ++k) {
        x = scaling.solve(terms.cost, x, terms.gamma(k), k);
        steps.push_back({x, scaling.updates});
    }
    return steps;
}

/// V-iEPPA, for which t is 1, and AIBPUOT.
Steps inertialEntropicProximal(const Terms& terms)
{
    Steps steps;
    Scaling scaling(terms);
    Table x = firstPlan(terms);
    Table logZ = x.log();
    const double t = terms.numberOr("t", 1);
    double tau = 1;
    double c = 1;
    for (int k = 0; k < terms.steps; ++k) {
        const double gamma = terms.gamma(k);
        const double theta = rootOf(
            [&](double s) { return tau * gamma * std::pow(s, 1 + t) - terms.gamma(0) * c * (1 - s); }, 0, 1);
        x = scaling.solve(terms.cost, theta * logZ.exp() + (1 - theta) * x, gamma, k);
        const Table logOfPlanOverCenter = (outerSum(scaling.f, scaling.g) - terms.cost) / gamma;
        logZ += logOfPlanOverCenter / (tau * std::pow(theta, t));
        c *= 1 - theta;
        if (tau * std::pow(theta, t) < (terms.l1 > 0 ? 0.125 : 0.1))
            tau *= 2;
        steps.push_back({x, scaling.updates});
    }
    return steps;
}

Steps proximalGradient(const Terms& terms)
{
    Steps steps;
    Scaling scaling(terms);
    Table x = firstPlan(terms);
    for (int k = 0; k < terms.steps; ++k) {
        x = scaling.solve(terms.cost + terms.nu * x, x, terms.numberOr("lambda", 2 * terms.nu), k);
        steps.push_back({x, scaling.updates});
    }
    return steps;
}

Steps inertialProximalGradient(const Terms& terms)
{
    Steps steps;
    Scaling scaling(terms);
    Table x = firstPlan(terms);
    Table z = x;
    double theta = 1;
    for (int k = 0; k < terms.steps; ++k) {
        theta = k > 0 && terms.chose("theta", "root")
                    ? theta * (std::sqrt(theta * theta + 4) - theta) / 2
                    : (terms.number("alpha") - 1) / (k + terms.number("alpha") - 1);
        const Table y = (1 - theta) * x + theta * z;
        z = scaling.solve(terms.cost + terms.nu * y, z, theta * terms.numberOr("lambda", 2 * terms.nu), k);
        x = (1 - theta) * x + theta * terms.rounded(z);
        steps.push_back({x, scaling.updates});
    }
    return steps;
}

} // namespace otlab::statements
