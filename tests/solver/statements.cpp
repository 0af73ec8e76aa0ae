#include "solver/statements.h"

namespace otlab::statements {

Terms::Terms(const Problem& problem, Parameters completed, int stepCount)
    : cost(problem.source.size(), problem.target.size()),
      a(Vector::Map(problem.source.weights.data(), cost.rows())),
      b(Vector::Map(problem.target.weights.data(), cost.cols())), nu(problem.nu),
      parameters(std::move(completed)), steps(stepCount)
{
    for (Index i = 0; i < cost.rows(); ++i) {
        for (Index j = 0; j < cost.cols(); ++j)
            cost(i, j) = problem.cost(i, j);
    }
    cost /= cost.maxCoeff();
    if (problem.kind == Kind::Unbalanced) {
        l1 = problem.sourcePenalty;
        l2 = problem.targetPenalty;
    } else {
        a /= a.sum();
        b /= b.sum();
    }
}

double Terms::numberOr(const char* name, double fallback) const
{
    return parameters.contains(name) ? number(name) : fallback;
}

bool Terms::chose(const char* name, const char* choice) const
{
    return parameters.contains(name) && toText(parameters.at(name)) == choice;
}

double Terms::gamma(int k) const
{
    const double first = number(parameters.contains("beta") ? "beta" : "gamma");
    if (chose("schedule", "harmonic"))
        return first / (1 + k);
    return chose("schedule", "geometric") ? first * std::pow(number("rho"), k) : first;
}

double Terms::tolerance(int k) const
{
    return std::max(number("upsilon") / std::pow(k + 1, number("p")), 1e-10);
}

Table Terms::rounded(Table x) const
{
    x.colwise() *= Vector((a / x.rowwise().sum()).min(1));
    x.rowwise() *= Vector((b / x.colwise().sum().transpose()).min(1)).transpose();
    const Vector rowsLack = (a - x.rowwise().sum()).max(0);
    const Vector colsLack = (b - x.colwise().sum().transpose()).max(0);
    return x + outer(rowsLack / std::max(rowsLack.sum(), 1e-300), colsLack);
}

Table outer(const Vector& u, const Vector& v)
{
    return u.matrix() * v.matrix().transpose();
}

Table outerSum(const Vector& f, const Vector& g)
{
    return f.replicate(1, g.size()).rowwise() + g.transpose();
}

double rootOf(const std::function<double(double)>& rising, double low, double high)
{
    for (int halving = 0; halving < 100; ++halving) {
        const double middle = (low + high) / 2;
        (rising(middle) < 0 ? low : high) = middle;
    }
    return high;
}

} // namespace otlab::statements
