#include "methods/catalog.h"
#include "methods/entropic/scaler.h"

#include <utility>

namespace otlab {

namespace {

/// The updates from one start.
struct Sequence {
    /// The steps that it will have taken when its movement is down to `goal`, at its last rate. Rates mostly
    /// slow down, so this errs low. It is capped, as a rate may also pick up.
    [[nodiscard]] double expectedSteps(double goal) const
    {
        const double rate = std::log(movementBefore / movement);
        return steps < 2 ? steps
                         : std::min(32 * steps, steps + std::log(movement / goal) / std::max(1e-9, rate));
    }

    Scaler scaler;
    Gibbs plan;
    double steps = 0;
    double movement = HUGE_VAL;
    double movementBefore = HUGE_VAL;
};

/// Sinkhorn's algorithm, which for an unbalanced problem is called Scaling: the inner solver alone,
/// on a center of all ones that is never replaced.
///
/// A warm start can look close and still take a thousand times the steps, as when it offsets two clusters.
/// So the cold sequence is kept beside it, and gets the step whenever it promises to end much sooner.
class Sinkhorn final : public Method {
public:
    Sinkhorn(const Instance& instance, double epsilon)
        : epsilon_(epsilon), kernel_(Gibbs::ones(instance.cost).tilted(epsilon)), instance_(instance),
          cold_{Scaler(instance)}
    {
    }

    void startFrom(const WarmStart& start) override
    {
        if (Scaler scaler(instance_); scaler.startFrom(start))
            warm_.emplace(Sequence{std::move(scaler)});
    }

    void step(Index /*k*/, Meter& meter) override
    {
        const double goal = std::min(1e-7, movement() / 100);
        Sequence& next = warm_ && warm_->expectedSteps(goal) <= 2 * std::max(cold_.expectedSteps(goal), 1.0)
                             ? *warm_
                             : cold_;
        next.plan = next.scaler.solve(kernel_, epsilon_, {}, meter);
        next.movementBefore = std::exchange(next.movement, next.scaler.movement());
        ++next.steps;
    }

    [[nodiscard]] Iterate iterate() const override
    {
        const Sequence& shown = leader();
        return {std::make_shared<GibbsCoupling>(shown.plan, shown.plan.energy), shown.scaler.f(),
                shown.scaler.g()};
    }

    [[nodiscard]] double movement() const override { return leader().movement; }

private:
    [[nodiscard]] const Sequence& leader() const
    {
        return warm_ && (cold_.steps == 0 || warm_->movement < cold_.movement) ? *warm_ : cold_;
    }

    double epsilon_;
    Gibbs kernel_;
    const Instance& instance_;
    Sequence cold_;
    std::optional<Sequence> warm_;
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
