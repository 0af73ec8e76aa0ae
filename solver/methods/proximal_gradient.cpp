#include "methods/catalog.h"
#include "methods/entropic/mixed_kernel.h"
#include "methods/proximal.h"

namespace otlab {

namespace {

/// What both methods share: Z ~ argmin <C + nu Y, Z> + mu KL(Z | the last Z).
class GradientStep {
public:
    GradientStep(const Instance& instance, const Settings& settings)
        : lambda(settings.weight("lambda", 2 * instance.nu)),
          sigma(settings.choice("criterion") == "relative" ? settings.number("sigma") : 0),
          z(Gibbs::product(instance.a, instance.b, instance.cost)), kernel(instance, sigma > 0),
          scaler(instance), tolerances_(settings)
    {
    }

    void solve(Index k, RunningMean* x, double theta, Meter& meter)
    {
        const double mu = lambda * theta;
        z = scaler.solve(kernel.descending(z, summed.get(), x, theta, mu, meter), mu,
                         sigma > 0 ? relativeTest(sigma, z) : absoluteTest(tolerances_.at(k)), meter);
        summed = std::make_unique<SummedPlan>(scaler.sumRows(z, meter));
    }

    double lambda;
    double sigma;
    Gibbs z;
    std::unique_ptr<SummedPlan> summed;
    MixedKernel kernel;
    Scaler scaler;

private:
    Tolerances tolerances_;
};

/// iBPGM: Y = X^k and mu = lambda. The solution is the new X.
class ProximalGradient final : public Method {
public:
    ProximalGradient(const Instance& instance, const Settings& settings) : step_(instance, settings) {}

    void step(Index k, Meter& meter) override { step_.solve(k, nullptr, 1, meter); }

    [[nodiscard]] Iterate iterate() const override
    {
        return {step_.kernel.snapshot(step_.z), step_.scaler.f(), step_.scaler.g()};
    }

private:
    GradientStep step_;
};

/// V-iBPGM: Y = (1 - theta) X + theta Z and mu = lambda theta. The solution is the new Z,
/// and X = (1 - theta) X + theta R(Z).
class InertialGradient final : public Method {
public:
    InertialGradient(const Instance& instance, const Settings& settings)
        : instance_(instance), alpha_(settings.number("alpha")),
          findsRoots_(settings.choice("theta") == "root"), step_(instance, settings), x_(instance)
    {
    }

    void step(Index k, Meter& meter) override
    {
        const double theta =
            findsRoots_ && k > 0 ? roots_.next(1).theta : (alpha_ - 1) / (double(k) + alpha_ - 1);
        step_.solve(k, &x_, theta, meter);
        x_.theta = theta;
        x_.rounding = roundingOf(instance_, *step_.summed, meter);
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<DenseCoupling>(x_.value(step_.z), instance_.cost), step_.scaler.f(),
                step_.scaler.g()};
    }

private:
    const Instance& instance_;
    double alpha_;
    bool findsRoots_;
    Inertia roots_{1, 1, 0}; ///< theta^2 = (1 - theta) times the last theta^2
    GradientStep step_;
    RunningMean x_;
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
        tolerances(1, 1.1) + List{sigma(0.99)};
    return {
        {{"ibpgm",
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
          shared +
              List{
                  real("alpha", "α", 5, 1, HUGE_VAL,
                       "The inertia is (alpha - 1)/(k + alpha - 1). The proofs need 3 or more."),
                  choice(
                      "theta", {"formula", "root"},
                      "The inertia is by alpha, or is the root of theta² = (1 - theta) times the last theta².")}},
         makeInertialIbpgm,
         holding(7)}};
}

} // namespace otlab
