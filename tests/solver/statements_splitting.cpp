#include "solver/statements.h"

namespace otlab::statements {

namespace {

/// A Bregman kernel h, entry by entry. Its second argument is the entry of a b'.
struct Kernel {
    double (*mirror)(double mass, double product); ///< the gradient of h
    double (*mass)(double mirror, double product); ///< its inverse, and never negative
    double usualEta;
};

Kernel kernelOf(const Terms& terms)
{
    const auto entries = double(terms.cost.size());
    if (terms.chose("kernel", "entropy"))
        return {[](double x, double) { return std::log(x); }, [](double z, double) { return std::exp(z); },
                0.1};
    if (terms.chose("kernel", "euclidean"))
        return {[](double x, double) { return x; }, [](double z, double) { return std::max(z, 0.0); },
                0.003 * entries};
    if (terms.chose("kernel", "weighted"))
        return {[](double x, double ab) { return x / ab; },
                [](double z, double ab) { return ab * std::max(z, 0.0); }, 0.01};
    return {[](double x, double) { return -1 / x; },
            [](double z, double) { return z < 0 ? -1 / z : HUGE_VAL; }, 0.1 / entries};
}

/// The Bregman projection on rows that add up to `a` shifts each row in mirror space.
Table projected(const Kernel& kernel, Table z, const Vector& a, const Vector& b)
{
    for (Index i = 0; i < z.rows(); ++i) {
        const auto massesAt = [&](double shift) {
            return Vector((z.row(i).transpose() + shift).binaryExpr(a[i] * b, kernel.mass));
        };
        const double shift = rootOf([&](double s) { return massesAt(s).sum() - a[i]; }, -1e12, 1e12);
        z.row(i) = massesAt(shift).binaryExpr(a[i] * b, kernel.mirror);
    }
    return z;
}

/// z moves by `relaxation` times y - x. Without one, y replaces it.
Steps splitting(const Terms& terms, std::optional<double> relaxation)
{
    Steps steps;
    const Kernel kernel = kernelOf(terms);
    const Table product = outer(terms.a, terms.b);
    const auto rows = [&](const Table& z) { return projected(kernel, z, terms.a, terms.b); };
    const auto cols = [&](const Table& z) -> Table {
        return projected(kernel, z.transpose(), terms.b, terms.a).transpose();
    };
    Table z = product.binaryExpr(product, kernel.mirror);
    Table x = cols(z);
    for (int k = 0; k < terms.steps; ++k) {
        const double eta =
            terms.numberOr("eta", kernel.usualEta) * (terms.chose("schedule", "sqrt") ? std::sqrt(k + 1) : 1);
        if (relaxation)
            z += *relaxation * (rows(2 * x - z - terms.cost / eta) - x);
        else
            z = rows(x - terms.cost / eta);
        x = cols(z);
        steps.push_back({x.binaryExpr(product, kernel.mass), k + 1});
    }
    return steps;
}

} // namespace

Steps douglasRachford(const Terms& terms)
{
    return splitting(terms, 1);
}

Steps peacemanRachford(const Terms& terms)
{
    return splitting(terms, 2);
}

Steps doubleBackward(const Terms& terms)
{
    return splitting(terms, std::nullopt);
}

} // namespace otlab::statements
