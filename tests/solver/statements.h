#pragma once

#include "otlab/methods.h"

#include <Eigen/Core>

/// Each method as its paper states it: on whole matrices, with no shortcut and none of the solver's code.
/// They are fit for small problems, moderate weights and a few steps.
namespace otlab::statements {

using Vector = Eigen::ArrayXd;
using Table = Eigen::ArrayXXd;

/// A problem and a method's parameters, with the cost divided by its largest entry.
struct Terms {
    Terms(const Problem& problem, Parameters completed, int stepCount);

    [[nodiscard]] double number(const char* name) const { return std::get<double>(parameters.at(name)); }
    [[nodiscard]] double numberOr(const char* name, double fallback) const;
    [[nodiscard]] bool chose(const char* name, const char* choice) const;
    /// The proximal weight and the tolerance of step k, counting from 0.
    [[nodiscard]] double gamma(int k) const;
    [[nodiscard]] double tolerance(int k) const;
    /// The rounding of Altschuler, Weed and Rigollet.
    [[nodiscard]] Table rounded(Table x) const;

    Table cost;
    Vector a;
    Vector b;
    double nu;
    double l1 = 0; ///< 0 where the marginals are constraints
    double l2 = 0;
    Parameters parameters;
    int steps;
};

struct Step {
    Table plan;
    Index innerIterations; ///< so far
};
using Steps = std::vector<Step>;

Table outer(const Vector& u, const Vector& v);
/// f_i + g_j
Table outerSum(const Vector& f, const Vector& g);
/// Where a rising function passes 0.
double rootOf(const std::function<double(double)>& rising, double low, double high);

Steps sinkhorn(const Terms& terms);
Steps majorization(const Terms& terms);
Steps entropicProximal(const Terms& terms);
Steps inertialEntropicProximal(const Terms& terms);
Steps proximalGradient(const Terms& terms);
Steps inertialProximalGradient(const Terms& terms);

Steps euclideanProximal(const Terms& terms);
Steps inertialEuclideanProximal(const Terms& terms);
Steps acceleratedHpe(const Terms& terms);

Steps douglasRachford(const Terms& terms);
Steps peacemanRachford(const Terms& terms);
Steps doubleBackward(const Terms& terms);

} // namespace otlab::statements
