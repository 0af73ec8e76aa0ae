#include "methods/catalog.h"
#include "methods/entropic/scaler.h"

namespace otlab {

namespace {

/// Sinkhorn's algorithm, which for an unbalanced problem is called Scaling: the inner solver alone,
/// on a center of all ones that is never replaced.
class Sinkhorn final : public Method {
public:
    Sinkhorn(const Instance& instance, double epsilon)
        : epsilon_(epsilon), kernel_(Gibbs::ones(instance.cost).tilted(epsilon)), scaler_(instance)
    {
    }

    void startFrom(const WarmStart& start) override { scaler_.startFrom(start); }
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

std::unique_ptr<Method> makeSinkhorn(const Instance& instance, const Settings& settings)
{
    return std::make_unique<Sinkhorn>(instance, settings.weight("epsilon"));
}

} // namespace

std::vector<CatalogEntry> sinkhornMethods()
{
    return {
        {{.id = "sinkhorn",
          .title = "Sinkhorn",
          .family = "Baselines",
          .description = "Scales rows and columns in turn. It settles on a blurred plan, not on the optimum.",
          .source = "Cuturi's entropic transport",
          .kinds = {Kind::Plain, Kind::Partial},
          .parameters = {parameter::epsilon()},
          .biased = true},
         makeSinkhorn},
        {{.id = "scaling",
          .title = "Scaling",
          .family = "Baselines",
          .description =
              "Sinkhorn for unbalanced problems. It settles on a blurred plan, not on the optimum.",
          .source = "Chizat et al.",
          .kinds = {Kind::Unbalanced},
          .parameters = {parameter::epsilon()},
          .biased = true},
         makeSinkhorn}};
}

} // namespace otlab
