#include "methods/catalog.h"
#include "methods/entropic/scaling_pass.h"
#include "plan/gibbs.h"

namespace otlab {

namespace {

/// The majorization-minimization of Chapel et al., with l = l1 + l2:
///     P = P exp(-C/l) (a / P1)^(l1/l) (b / P'1)^(l2/l).
class Majorization final : public Method {
public:
    explicit Majorization(const Instance& instance)
        : instance_(instance), logA_(logOf(instance.a)), logB_(logOf(instance.b)),
          plan_(Gibbs::product(instance.a, instance.b, instance.cost)), g_(Vector::Zero(instance.cols()))
    {
    }

    void step(Index /*k*/, Meter& meter) override
    {
        const double l = instance_.l1 + instance_.l2;
        const PassSums sums =
            pass_.run(plan_.energy, plan_.psi, plan_.s, plan_.phi, 0, logB_ - g_ / instance_.l2, meter);
        f_ = instance_.l1 * (logA_ - plan_.phi - sums.logRowSums);
        g_ = instance_.l2 * (logB_ - plan_.psi - sums.logColSums);
        plan_ = {plan_.energy, plan_.phi + f_ / l, plan_.psi + g_ / l, plan_.s + 1 / l};
        meter.countInner();
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {std::make_shared<GibbsCoupling>(plan_, plan_.energy), f_, g_};
    }

private:
    const Instance& instance_;
    Vector logA_;
    Vector logB_;
    Gibbs plan_;
    ScalingPass pass_;
    Vector f_;
    Vector g_;
};

std::unique_ptr<Method> makeMajorization(const Instance& instance, const Settings& /*none*/)
{
    return std::make_unique<Majorization>(instance);
}

} // namespace

std::vector<CatalogEntry> majorizationMethods()
{
    return {
        {.info =
             {.id = "mm",
              .title = "MM",
              .family = "Baselines",
              .description =
                  "Multiplicative updates with nothing to tune. It converges, slowly when the penalties are large.",
              .source = "Chapel et al.",
              .kinds = {Kind::Unbalanced}},
         .make = makeMajorization,
         .holdsSides = false}};
}

} // namespace otlab
