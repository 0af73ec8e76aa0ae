#include "costs/slack_search.h"
#include "exact/exact.h"
#include "kinds/kind.h"
#include "methods/parameter_builders.h"

#include <numeric>

namespace otlab {

namespace {

struct Reply {
    Vector potentials;
    double squares = 0; ///< of the plan max(f + g - C, 0) / nu
};

/// The f at which each row of that plan has its mass. It maximizes the dual for this g.
Reply bestReply(const Cost& cost, const Vector& g, const Vector& masses, double nu)
{
    const SlackSearch search(cost, g);
    Vector f(cost.rows());
    Vector squares(cost.rows());
    forRows(cost, [&](Index i, kernels::TileRow& row) {
        const double volume = nu * masses[i];
        const double least = search.row(i, {.window = volume}, row);
        std::span<double> depths(row.values.data(), row.count * kernels::tileSize);
        for (double& depth : depths)
            depth -= least;
        // The level can only fall as the entries above it are dropped.
        double level = volume;
        for (double before = HUGE_VAL; level < before;) {
            before = level;
            depths = depths.first(std::remove_if(depths.begin(), depths.end(),
                                                 [&](double depth) { return !(depth <= level); }) -
                                  depths.begin());
            level =
                std::min(level, std::reduce(depths.begin(), depths.end(), volume) / double(depths.size()));
        }
        // Rounded down: beside a huge cost, one digit too high is a huge entry of that plan.
        f[i] = std::nextafter(least + level, -HUGE_VAL);
        squares[i] = ((f[i] - least - Eigen::Map<Vector>(depths.data(), std::ssize(depths))).max(0) / nu)
                         .square()
                         .sum();
    });
    return {std::move(f), squares.sum()};
}

/// min <C,X> + nu/2 |X|^2 with X1 = a and X'1 = b. Its dual is max a.f + b.g - |max(f + g - C, 0)|^2 / (2
/// nu).
class Quadratic final : public KindRules {
public:
    void pose(const Problem& problem, const Geometry& geometry, Instance& instance) const override
    {
        KindRules::pose(problem, geometry, instance);
        instance.nu = problem.nu * instance.unit;
    }

    /// Each side in turn gets the potentials that are best for the other's, which no plain bound can beat.
    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& /*g*/) const override
    {
        Vector g =
            bestReply(instance.cost->transposed(), f - f.maxCoeff(), instance.b, instance.nu).potentials;
        auto [best, squares] = bestReply(*instance.cost, g, instance.a, instance.nu);
        return {(best * instance.a).sum() + (g * instance.b).sum() - instance.nu / 2 * squares,
                std::move(best), std::move(g)};
    }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactQuadratic(instance);
    }
};

} // namespace

KindEntry quadraticKind()
{
    return {{.id = "quadratic",
             .title = "Quadratic",
             .description = "Adds nu/2 |X|² to the objective, and so prefers a spread-out plan.",
             .parameters = {parameter::weight(
                 "nu", "ν", 1.0,
                 "The weight of the term nu/2 |X|², which spreads the plan but leaves it sparse.")}},
            std::make_shared<Quadratic>()};
}

} // namespace otlab
