#include "kernels/exponentials.h"
#include "methods/catalog.h"
#include "methods/entropic/acceptance.h"
#include "methods/entropic/mixed_kernel.h"
#include "methods/proximal.h"

namespace otlab {

namespace {

template <class Row>
void exponentiate(Row& row)
{
    kernels::expOf(row.data(), row.size(), 1, 0, -HUGE_VAL, row.data());
}

/// What both methods share: min <C + nu Y, X> + mu KL(X | S), solved inexactly.
class GradientStep {
public:
    GradientStep(const Instance& instance, const Settings& settings)
        : lambda(settings.weight("lambda", 2 * instance.nu)),
          plan(Gibbs::product(instance.a, instance.b, instance.cost)), scaler(instance), instance_(instance),
          tolerances_(settings),
          sigma_(settings.choice("criterion") == "relative" ? settings.number("sigma") : 0), kernel_(instance)
    {
    }

    /// The center S is the last solution. `pointAt(i, row)` turns row i of S into that of Y.
    template <class PointAt>
    void solve(Index k, double mu, Meter& meter, const PointAt& pointAt)
    {
        const Gibbs center = sigma_ > 0 && k > 0 ? kernel_.kept(plan) : plan;
        const Gibbs kernel =
            kernel_.next(meter, [&](Index i, const auto& cost, auto energy, Vector& first, Vector& y) {
                const auto logS = plan.logRow(i, first);
                y = logS;
                exponentiate(y);
                pointAt(i, y);
                energy = (cost + instance_.nu * y) * (1 / mu) - logS;
            });
        plan = scaler.solve(
            kernel, mu, sigma_ > 0 ? relativeTest(sigma_, center) : absoluteTest(tolerances_.at(k)), meter);
    }

    [[nodiscard]] CouplingPtr snapshot() const
    {
        return std::make_shared<GibbsCoupling>(kernel_.kept(plan), instance_.cost);
    }

    double lambda;
    Gibbs plan;
    Scaler scaler;

private:
    const Instance& instance_;
    Tolerances tolerances_;
    double sigma_;
    MixedKernel kernel_;
};

/// iBPGM: Y = S = X^k and mu = lambda.
class ProximalGradient final : public Method {
public:
    ProximalGradient(const Instance& instance, const Settings& settings) : step_(instance, settings) {}

    void step(Index k, Meter& meter) override
    {
        step_.solve(k, step_.lambda, meter, [](Index /*i*/, const Vector& /*unchanged*/) {});
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {step_.snapshot(), step_.scaler.f(), step_.scaler.g()};
    }

private:
    GradientStep step_;
};

/// V-iBPGM: Y = (1 - theta) X + theta Z, S = Z and mu = lambda theta. The solution is the new Z,
/// and X = (1 - theta) X + theta R(Z).
class InertialGradient final : public Method {
public:
    InertialGradient(const Instance& instance, const Settings& settings)
        : instance_(instance), alpha_(settings.number("alpha")), step_(instance, settings),
          plan_(instance.rows(), instance.cols())
    {
        for (Index i = 0; i < instance.rows(); ++i)
            plan_.row(i) = instance.a[i] * instance.b;
    }

    void step(Index k, Meter& meter) override
    {
        const double theta = (alpha_ - 1) / (double(k) + alpha_ - 1);
        step_.solve(k, step_.lambda * theta, meter,
                    [&](Index i, Vector& z) { z = (1 - theta) * plan_.row(i) + theta * z; });

        const Gibbs& z = step_.plan;
        const Rounding rounding(instance_, z, expOf(step_.scaler.logMarginals(z, meter).first), step_.scaler,
                                meter);
        kernels::forParts(plan_.rows(), kernels::partsFor(5 * plan_.entries()), [&](kernels::Part part) {
            Vector scratch;
            for (Index i = part.begin; i < part.end; ++i) {
                auto row = z.logRow(i, scratch);
                exponentiate(row);
                plan_.row(i) =
                    (1 - theta) * plan_.row(i) + theta * (rounding.x[i] * row + rounding.w[i] * rounding.c);
            }
        });
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<DenseCoupling>(plan_, instance_.cost), step_.scaler.f(), step_.scaler.g()};
    }

private:
    const Instance& instance_;
    double alpha_;
    GradientStep step_;
    Matrix plan_;
};

std::unique_ptr<Method> makeIbpgm(const Instance& instance, const Settings& settings)
{
    return std::make_unique<ProximalGradient>(instance, settings);
}

std::unique_ptr<Method> makeInertialIbpgm(const Instance& instance, const Settings& settings)
{
    return std::make_unique<InertialGradient>(instance, settings);
}

} // namespace

std::vector<CatalogEntry> proximalGradientMethods()
{
    using namespace parameter;
    using enum Kind;
    const auto* gradientPaper = "The paper on inexact Bregman proximal gradient methods";
    const auto* family = "Proximal gradient";
    const List shared =
        List{weight("lambda", "λ", std::nullopt, "The weight of the proximal term. The default is 2 nu."),
             choice("criterion", {"absolute", "relative"},
                    "Whether a step is solved to the tolerance, or by sigma.")} +
        tolerances(1) + List{sigma(0.99)};
    return {{{"ibpgm",
              "iBPGM",
              family,
              "Entropic steps on the linearized objective, whose error falls like 1/k.",
              gradientPaper,
              {Quadratic},
              shared},
             makeIbpgm,
             holding(6)},
            {{"v-ibpgm",
              "V-iBPGM",
              family,
              "iBPGM with inertia. The objective's error falls like 1/k².",
              gradientPaper,
              {Quadratic},
              shared + List{real("alpha", "α", 5, 1, HUGE_VAL,
                                 "The inertia is (alpha - 1)/(k + alpha - 1). The proofs need 3 or more.")}},
             makeInertialIbpgm,
             holding(7)}};
}

} // namespace otlab
