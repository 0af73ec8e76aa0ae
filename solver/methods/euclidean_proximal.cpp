#include "kernels/parallel.h"
#include "methods/catalog.h"
#include "methods/euclidean/projector.h"
#include "methods/proximal.h"
#include "plan/rounding.h"

namespace otlab {

namespace {

/// X ~ argmin <C,X> + gamma/2 |X - S|^2 around a center S. The iterate is sparse; centers are not,
/// as they mix in the first plan and the roundings.
class EuclideanProximal : public Method {
public:
    [[nodiscard]] Iterate iterate() const final
    {
        return {std::make_shared<SparseCoupling>(projector_.support(), instance_.cost), projector_.f(),
                projector_.g()};
    }

protected:
    explicit EuclideanProximal(const Instance& instance)
        : instance_(instance), projector_(instance),
          shifted_(std::make_shared<Matrix>(instance.rows(), instance.cols())), cost_(shifted_)
    {
    }

    [[nodiscard]] Table start() const { return instance_.a.matrix() * instance_.b.matrix().transpose(); }

    /// Newton steps, at least one, until the residual is at most tolerance().
    void solve(const Table& center, double gamma, Meter& meter, const std::function<double()>& tolerance)
    {
        kernels::forParts(center.rows(), kernels::partsFor(shifted_->entries()), [&](kernels::Part part) {
            Vector scratch;
            for (Index i = part.begin; i < part.end; ++i)
                shifted_->row(i) = instance_.cost->row(i, scratch) - gamma * center.row(i).transpose();
        });
        meter.charge(8 * shifted_->entries());
        projector_.begin(cost_, gamma);
        constexpr int mostSteps = 1000;
        for (int steps = 1; projector_.residual() > 1e-16 && projector_.step(meter); ++steps) {
            if (steps == mostSteps)
                meter.giveUp("Newton's method did not pass a step's test in 1,000 iterations");
            if (projector_.residual() <= Tolerances::least || projector_.residual() <= tolerance() ||
                !meter.mayContinue())
                break;
        }
    }

    /// table += factor X
    void addPlan(Table& table, double factor) const
    {
        for (const auto& [i, j, mass] : projector_.support())
            table(i, j) += factor * mass;
    }

    /// table = R(X)
    void roundInto(Table& table) const
    {
        const SparseCoupling plan(projector_.support(), instance_.cost);
        const Shrinkage shrinkage(plan, plan.totals(Vector::Ones(table.rows()), Vector::Ones(table.cols())),
                                  instance_.a, instance_.b);
        table.matrix().noalias() =
            (shrinkage.rowsLack / std::max(shrinkage.rowsLack.sum(), 1e-300)).matrix() *
            shrinkage.colsLack.matrix().transpose();
        for (const auto& [i, j, mass] : projector_.support())
            table(i, j) += shrinkage.x[i] * mass * shrinkage.y[j];
    }

    /// The HPE test's bound, sigma^2 |R(X) - S|^2. `scratch` has the center's shape.
    double relativeTolerance(double sigma, const Table& center, Table& scratch) const
    {
        roundInto(scratch);
        return sigma * sigma * (scratch - center).square().sum();
    }

private:
    const Instance& instance_;
    Projector projector_;
    std::shared_ptr<Matrix> shifted_; ///< C - gamma S
    Cost cost_;
};

/// iPPA: S = X^k. With inertia, V-iPPA: S = theta Z + (1 - theta) X^k, then Z = Z + gain (X - S).
class Ippa final : public EuclideanProximal {
public:
    Ippa(const Instance& instance, const Settings& settings, std::optional<Inertia> inertia)
        : EuclideanProximal(instance), gamma_(gammaSchedule(settings)), tolerances_(settings),
          inertia_(inertia), center_(start()), z_(inertia ? center_ : Table())
    {
    }

    void step(Index k, Meter& meter) override
    {
        const auto [theta, gain] = inertia_ ? inertia_->next(gamma_(0) / gamma_(k)) : Inertia::Weights{0, 0};
        if (k > 0) {
            if (inertia_)
                center_ = theta * z_;
            else
                center_.setZero();
            addPlan(center_, 1 - theta);
        }
        solve(center_, gamma_(k), meter, [&] { return tolerances_.at(k); });
        if (inertia_) {
            z_ -= gain * center_;
            addPlan(z_, gain);
        }
    }

private:
    Schedule gamma_;
    Tolerances tolerances_;
    std::optional<Inertia> inertia_;
    Table center_;
    Table z_;
};

/// HPE: S = X^k, with a relative test.
class Hpe final : public EuclideanProximal {
public:
    Hpe(const Instance& instance, const Settings& settings)
        : EuclideanProximal(instance), gamma_(settings.weight("gamma")), sigma_(settings.number("sigma")),
          center_(start()), rounded_(center_)
    {
    }

    void step(Index /*k*/, Meter& meter) override
    {
        solve(center_, gamma_, meter, [this] { return relativeTolerance(sigma_, center_, rounded_); });
        center_.setZero();
        addPlan(center_, 1);
    }

private:
    double gamma_;
    double sigma_;
    Table center_;
    Table rounded_;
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
        center_ = (total_ * y_ + w * z_) * (1 / (total_ + w));
        solve(center_, gamma_, meter, [this] { return relativeTolerance(sigma_, center_, y_); });
        roundInto(y_);
        z_ -= w * center_;
        addPlan(z_, w);
        total_ += w;
    }

private:
    double gamma_;
    double sigma_;
    double total_ = 0;
    Table y_;
    Table z_;
    Table center_;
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
    const List absolute = List{stepWeight("gamma", "γ", 1)} + tolerances(1e-3) + schedules();
    const List relative{stepWeight("gamma", "γ", 1), sigma(0.9)};
    return {{{"ippa",
              "iPPA",
              family,
              "Projections by Newton's method: few steps, sparse plans and high accuracy.",
              yangToh,
              {Plain, Partial},
              absolute},
             makeIppa,
             holding(2)},
            {{"v-ippa",
              "V-iPPA",
              family,
              "iPPA with inertia, which needs fewer steps still.",
              yangToh,
              {Plain, Partial},
              absolute},
             makeInertialIppa,
             holding(3)},
            {{"hpe",
              "HPE",
              family,
              "iPPA with each step solved relative to its own length.",
              solodovSvaiter,
              {Plain, Partial},
              relative},
             makeHpe,
             holding(3)},
            {{"ahpe",
              "AHPE",
              family,
              "HPE with acceleration, which usually needs the fewest steps.",
              "Monteiro and Svaiter, as run by Yang and Toh",
              {Plain, Partial},
              relative},
             makeAhpe,
             holding(4)}};
}

} // namespace otlab
