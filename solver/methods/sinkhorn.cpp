#include "methods/entropic/scaler.h"
#include "methods/factories.h"

namespace otlab {

namespace {

/// Sinkhorn's algorithm, which for an unbalanced problem is called Scaling: the inner solver alone,
/// on a center of all ones that is never replaced.
class Sinkhorn final : public Method {
public:
    Sinkhorn(const Instance& instance, double epsilon)
        : epsilon_(epsilon), kernel_(Gibbs::ones(instance.cost).cooled(epsilon)), scaler_(instance)
    {
    }

    void step(Index /*k*/, Meter& meter) override { plan_ = scaler_.solve(kernel_, epsilon_, {}, meter); }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<GibbsCoupling>(plan_, plan_.energy), scaler_.f(), scaler_.g()};
    }

    [[nodiscard]] double movement() const override { return scaler_.movement(); }

private:
    double epsilon_;
    Gibbs kernel_;
    Scaler scaler_;
    Gibbs plan_;
};

} // namespace

std::unique_ptr<Method> makeSinkhorn(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Sinkhorn>(instance, settings.weight("epsilon"));
}

} // namespace otlab
