#include "methods/catalog.h"
#include "methods/euclidean/projector.h"
#include "methods/proximal.h"
#include "plan/rounding.h"

namespace otlab {

namespace {

/// X ~ argmin <C,X> + gamma/2 |X - S|^2 around a center S.
class EuclideanProximal : public Method {
public:
    [[nodiscard]] Iterate iterate() const final { return {coupling(), projector_.f(), projector_.g()}; }

protected:
    explicit EuclideanProximal(const Instance& instance) : instance_(instance), projector_(instance) {}

    [[nodiscard]] Center start() const { return Center::outer(instance_.a, instance_.b); }

    /// Newton steps, at least one, until the residual is at most tolerance().
    Center solve(const Center& center, double gamma, Meter& meter, const std::function<double()>& tolerance)
    {
        meter.charge(2 * instance_.cost->searchWork());
        projector_.begin(gamma, center);
        constexpr int mostSteps = 1000;
        for (int steps = 1; projector_.residual() > 1e-16 && projector_.step(meter); ++steps) {
            if (steps == mostSteps)
                meter.giveUp("Newton's method did not pass a step's test in 1,000 iterations");
            if (projector_.residual() <= Tolerances::least || projector_.residual() <= tolerance() ||
                !meter.mayContinue())
                break;
            meter.offer([this] { return coupling(); });
        }
        return Center(projector_.support());
    }

    /// R(X)
    [[nodiscard]] Center rounded() const
    {
        const CouplingPtr plan = coupling();
        Shrinkage shrinkage(*plan,
                            plan->totals(Vector::Ones(instance_.rows()), Vector::Ones(instance_.cols())),
                            instance_.a, instance_.b);
        std::vector<Flow> shrunk = projector_.support();
        for (auto& [i, j, mass] : shrunk)
            mass *= shrinkage.x[i] * shrinkage.y[j];
        return Center(std::move(shrunk)) +
               Center::outer(shrinkage.rowsLack / std::max(shrinkage.rowsLack.sum(), 1e-300),
                             std::move(shrinkage.colsLack));
    }

    /// With the HPE test: until the residual is at most sigma^2 |R(X) - S|^2.
    Center solveRelative(const Center& center, double gamma, double sigma, Meter& meter)
    {
        return solve(center, gamma, meter,
                     [&] { return sigma * sigma * (rounded() - center).squaredNorm(); });
    }

private:
    [[nodiscard]] CouplingPtr coupling() const
    {
        return std::make_shared<SparseCoupling>(projector_.support(), instance_.cost);
    }

    const Instance& instance_;
    Projector projector_;
};

/// iPPA: S = X^k. With inertia, V-iPPA: S = theta Z + (1 - theta) X^k, then Z = Z + gain (X - S).
class Ippa final : public EuclideanProximal {
public:
    Ippa(const Instance& instance, const Settings& settings, std::optional<Inertia> inertia)
        : EuclideanProximal(instance), gamma_(scheduleOf("gamma", settings)), tolerances_(settings),
          inertia_(inertia), x_(start()), z_(x_)
    {
    }

    void step(Index k, Meter& meter) override
    {
        const auto [theta, gain] = inertia_ ? inertia_->next(gamma_(0) / gamma_(k)) : Inertia::Weights{0, 0};
        const Center center = theta * z_ + (1 - theta) * x_;
        x_ = solve(center, gamma_(k), meter, [&] { return tolerances_.at(k); });
        if (inertia_)
            z_ = z_ + gain * (x_ - center);
    }

private:
    Schedule gamma_;
    Tolerances tolerances_;
    std::optional<Inertia> inertia_;
    Center x_;
    Center z_;
};

/// HPE: S = X^k, with a relative test.
class Hpe final : public EuclideanProximal {
public:
    Hpe(const Instance& instance, const Settings& settings)
        : EuclideanProximal(instance), gamma_(settings.weight("gamma")), sigma_(settings.number("sigma")),
          x_(start())
    {
    }

    void step(Index /*k*/, Meter& meter) override { x_ = solveRelative(x_, gamma_, sigma_, meter); }

private:
    double gamma_;
    double sigma_;
    Center x_;
};

/// AHPE: S = (A Y + w Z)/(A + w), where gamma w^2 = A + w; then Y = R(X), Z = Z + w gamma (X - S)
/// and A = A + w. Here A and w are held times gamma.
class Ahpe final : public EuclideanProximal {
public:
    Ahpe(const Instance& instance, const Settings& settings)
        : EuclideanProximal(instance), gamma_(settings.weight("gamma")), sigma_(settings.number("sigma")),
          y_(start()), z_(y_)
    {
    }

    void step(Index /*k*/, Meter& meter) override
    {
        const double w = (1 + std::sqrt(1 + 4 * total_)) / 2;
        const Center center = total_ / (total_ + w) * y_ + w / (total_ + w) * z_;
        const Center x = solveRelative(center, gamma_, sigma_, meter);
        y_ = rounded();
        z_ = z_ + w * (x - center);
        total_ += w;
    }

private:
    double gamma_;
    double sigma_;
    double total_ = 0;
    Center y_;
    Center z_;
};

std::unique_ptr<Method> makeIppa(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Ippa>(instance, settings, std::nullopt);
}

std::unique_ptr<Method> makeInertialIppa(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Ippa>(instance, settings, Inertia(1, 2, 0));
}

std::unique_ptr<Method> makeHpe(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Hpe>(instance, settings);
}

std::unique_ptr<Method> makeAhpe(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Ahpe>(instance, settings);
}

} // namespace

std::vector<CatalogEntry> euclideanProximalMethods()
{
    using namespace parameter;
    using enum Kind;
    const auto* family = "Euclidean proximal";
    const List absolute = List{stepWeight("gamma", "γ", 1)} + tolerances(1e-3, 2.1) + schedules();
    const List relative{stepWeight("gamma", "γ", 1), sigma(0.9)};
    return {{{"ippa",
              "iPPA",
              family,
              "Projections by Newton's method: few steps, sparse plans and high accuracy.",
              yangToh,
              {Plain, Partial},
              absolute},
             makeIppa},
            {{"v-ippa",
              "V-iPPA",
              family,
              "iPPA with inertia, which needs fewer steps still.",
              yangToh,
              {Plain, Partial},
              absolute},
             makeInertialIppa},
            {{"hpe",
              "HPE",
              family,
              "iPPA with each step solved relative to its own length.",
              solodovSvaiter,
              {Plain, Partial},
              relative},
             makeHpe},
            {{"ahpe",
              "AHPE",
              family,
              "HPE with acceleration, which usually needs the fewest steps.",
              "Monteiro and Svaiter, as run by Yang and Toh",
              {Plain, Partial},
              relative},
             makeAhpe}};
}

} // namespace otlab
