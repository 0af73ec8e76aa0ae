#include "methods/catalog.h"
#include "methods/entropic/mixed_kernel.h"
#include "methods/entropic/reduced_cost.h"
#include "methods/proximal.h"

namespace otlab {

namespace {

/// How well step k must be solved, given its center.
using Rule = std::function<Acceptance(Index k, const Gibbs& center)>;

Gibbs startOf(const Instance& instance)
{
    return instance.l1 > 0 ? Gibbs::ones(instance.cost)
                           : Gibbs::product(instance.a, instance.b, instance.cost);
}

/// X^(k+1) ~ argmin objective(X) + gamma_k KL(X | X^k). IPOT, iEPPA, BHPE and IBPUOT differ in
/// their rule alone.
class EntropicProximal final : public Method {
public:
    EntropicProximal(const Instance& instance, Schedule gamma, Rule rule)
        : cost_(instance.cost), gamma_(std::move(gamma)), rule_(std::move(rule)), plan_(startOf(instance)),
          scaler_(instance)
    {
    }

    void startFrom(const WarmStart& start) override { scaler_.startFrom(start); }

    void step(Index k, Meter& meter) override
    {
        if (k % 16 == 15)
            reduced_.keepDigits(plan_, scaler_);
        plan_ = scaler_.solve(plan_.tilted(gamma_(k)), gamma_(k), rule_(k, plan_), meter);
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<GibbsCoupling>(plan_, cost_), scaler_.f(), scaler_.g(), false,
                scaler_.meanF()};
    }

private:
    CostPtr cost_;
    Schedule gamma_;
    Rule rule_;
    Gibbs plan_;
    ReducedCost reduced_;
    Scaler scaler_;
};

/// V-iEPPA and AIBPUOT: the same step around S = theta Z + (1 - theta) X, then Z = Z (X/S)^gain.
class InertialProximal final : public Method {
public:
    InertialProximal(const Instance& instance, Schedule gamma, Rule rule, Inertia inertia)
        : gamma_(std::move(gamma)), rule_(std::move(rule)), inertia_(inertia), plan_(startOf(instance)),
          z_(plan_), kernel_(instance), scaler_(instance)
    {
    }

    void step(Index k, Meter& meter) override
    {
        const double gamma = gamma_(k);
        const auto [theta, gain] = inertia_.next(gamma_(0) / gamma);
        plan_ = scaler_.solve(kernel_.mixing(plan_, z_, theta, gamma, meter), gamma, rule_(k, plan_), meter);

        // log(X/S) = (f + g - C)/gamma, so Z stays two vectors and a number.
        z_.phi += gain / gamma * scaler_.f();
        z_.psi += gain / gamma * scaler_.g();
        z_.s += gain / gamma;
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {kernel_.snapshot(plan_), scaler_.f(), scaler_.g(), false, scaler_.meanF()};
    }

private:
    Schedule gamma_;
    Rule rule_;
    Inertia inertia_;
    Gibbs plan_;
    Gibbs z_;
    MixedKernel kernel_;
    Scaler scaler_;
};

Rule countedRule(const Settings& settings)
{
    if (const Index updates = settings.integer("inner"); updates > 0)
        return [updates](Index /*k*/, const Gibbs& /*center*/) { return Acceptance{.updates = updates}; };
    return [tolerances = Tolerances(settings)](Index k, const Gibbs& /*center*/) {
        return unbalancedTest(tolerances.at(k));
    };
}

Rule summableRule(const Settings& settings)
{
    const auto test = settings.choice("test") == "bregman" ? absoluteTest : marginalTest;
    return [test, tolerances = Tolerances(settings)](Index k, const Gibbs& /*center*/) {
        return test(tolerances.at(k));
    };
}

std::unique_ptr<Method> makeIpot(const Instance& instance, const Settings& settings)
{
    return std::make_unique<EntropicProximal>(instance, constant(settings.weight("beta")),
                                              countedRule(settings));
}

std::unique_ptr<Method> makeIbpuot(const Instance& instance, const Settings& settings)
{
    return std::make_unique<EntropicProximal>(instance, scheduleOf("beta", settings), countedRule(settings));
}

std::unique_ptr<Method> makeIeppa(const Instance& instance, const Settings& settings)
{
    return std::make_unique<EntropicProximal>(instance, scheduleOf("gamma", settings),
                                              summableRule(settings));
}

std::unique_ptr<Method> makeBhpe(const Instance& instance, const Settings& settings)
{
    const Rule rule = [sigma = settings.number("sigma")](Index /*k*/, const Gibbs& center) {
        return relativeTest(sigma * sigma, center);
    };
    return std::make_unique<EntropicProximal>(instance, constant(settings.weight("gamma")), rule);
}

std::unique_ptr<Method> makeInertialIeppa(const Instance& instance, const Settings& settings)
{
    return std::make_unique<InertialProximal>(instance, scheduleOf("gamma", settings), summableRule(settings),
                                              Inertia(1, 1, 0.1));
}

std::unique_ptr<Method> makeAibpuot(const Instance& instance, const Settings& settings)
{
    return std::make_unique<InertialProximal>(instance, scheduleOf("beta", settings), countedRule(settings),
                                              Inertia(settings.number("t"), 1, 0.125));
}

} // namespace

std::vector<CatalogEntry> entropicProximalMethods()
{
    using namespace parameter;
    using enum Kind;
    const auto* xie = "Xie et al., the IPOT paper";
    const auto* chen =
        "Chen, Wang, Liu and Cui, An inexact Bregman proximal point method and its acceleration version for unbalanced optimal transport";
    const auto* family = "Entropic proximal";
    const auto inexact = [](double p) {
        return List{stepWeight("gamma", "γ", 0.1)} + tolerances(1, p) +
               List{choice(
                   "test", {"bregman", "marginal"},
                   "What the tolerance bounds: the divergence from the rounded plan, or the rows' miss.")} +
               schedules();
    };
    const auto unbalanced = [](double beta) {
        return List{stepWeight("beta", "β", beta),
                    integer("inner", 1, 0, "Scaling updates in each step; 0 solves each to the tolerance.")} +
               tolerances(1, 2.1) + schedules();
    };
    return {
        {{"ipot",
          "IPOT",
          family,
          "Sinkhorn updates around the last plan, so that the blur fades toward the optimum.",
          xie,
          {Plain, Partial},
          {stepWeight("beta", "β", 0.1), integer("inner", 1, 1, "Sinkhorn updates in each step.")}},
         makeIpot},
        {{"ieppa",
          "iEPPA",
          family,
          "IPOT with each step solved to a falling tolerance, which proves that it converges.",
          yangToh,
          {Plain, Partial},
          inexact(1.1)},
         makeIeppa},
        {{"v-ieppa",
          "V-iEPPA",
          family,
          "iEPPA with inertia: far fewer steps, each on a full matrix.",
          yangToh,
          {Plain, Partial},
          inexact(1.5)},
         makeInertialIeppa,
         holding(5)},
        {{"bhpe",
          "BHPE",
          family,
          "Each step is solved relative to its own length, so there are no tolerances to choose.",
          solodovSvaiter,
          {Plain, Partial},
          {stepWeight("gamma", "γ", 0.1), sigma(0.9999)}},
         makeBhpe},
        {{"ibpuot",
          "IBPUOT",
          family,
          "Scaling updates around the last plan, so that the blur fades toward the optimum.",
          chen,
          {Unbalanced},
          unbalanced(0.1)},
         makeIbpuot},
        {{"aibpuot",
          "AIBPUOT",
          family,
          "IBPUOT with inertia: fewer steps, each on a full matrix.",
          chen,
          {Unbalanced},
          unbalanced(0.03) + List{real("t", "", 1, 0, 10,
                                       "The triangle scaling exponent, less 1. Smaller has less inertia.")}},
         makeAibpuot,
         holding(5)}};
}

} // namespace otlab
