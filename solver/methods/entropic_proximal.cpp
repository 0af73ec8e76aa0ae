#include "methods/entropic/scaler.h"
#include "methods/factories.h"

namespace otlab {

namespace {

/// The entropic proximal point method: X^(k+1) ~ argmin <C,X> + gamma KL(X|X^k).
class EntropicProximal final : public Method {
public:
    EntropicProximal(const Instance& instance, double gamma, Index updates)
        : gamma_(gamma), updates_(updates), plan_(Gibbs::product(instance.a, instance.b, instance.cost)),
          scaler_(instance)
    {
    }

    void step(Index /*k*/, Meter& meter) override
    {
        plan_ = scaler_.solve(plan_.cooled(gamma_), gamma_, {.updates = updates_}, meter);
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<GibbsCoupling>(plan_, plan_.energy), scaler_.f(), scaler_.g()};
    }

private:
    double gamma_;
    Index updates_;
    Gibbs plan_;
    Scaler scaler_;
};

} // namespace

std::unique_ptr<Method> makeIpot(const Instance& instance, const Settings& settings)
{
    return std::make_unique<EntropicProximal>(instance, settings.weight("beta"), settings.integer("inner"));
}

} // namespace otlab
