#include "exact/exact.h"
#include "exact/multiscale.h"

namespace otlab {

namespace {

class ExactPlain final : public Method {
public:
    explicit ExactPlain(const Instance& instance) : instance_(instance) {}

    void startFrom(const WarmStart& start) override
    {
        if (!start.flows.empty())
            multiscale_ = std::make_unique<Multiscale>(instance_, instance_.a, instance_.b, &start);
    }

    void step(Index /*k*/, Meter& meter) override
    {
        if (!multiscale_ || multiscale_->gaveUpStart(meter))
            multiscale_ = std::make_unique<Multiscale>(instance_, instance_.a, instance_.b);
        multiscale_->advance(meter);
        multiscale_->requireFeasible();
    }

    [[nodiscard]] Iterate iterate() const override { return multiscale_->iterate(); }

    [[nodiscard]] CouplingPtr salvage() const override { return multiscale_ ? multiscale_->plan() : nullptr; }
    [[nodiscard]] bool finished() const override { return multiscale_->finished(); }

private:
    const Instance& instance_;
    std::unique_ptr<Multiscale> multiscale_;
};

/// On a line, under a convex cost, the points, which are sorted, are matched in order. The
/// staircase of pairs gives the potentials.
class ExactOnLine final : public Method {
public:
    explicit ExactOnLine(const Instance& instance) : instance_(instance) {}

    void step(Index /*k*/, Meter& /*meter*/) override
    {
        const Cost& cost = *instance_.cost;
        Units supply = toUnits(instance_.a);
        Units demand = toUnits(instance_.b);
        Vector f(cost.rows());
        Vector g(cost.cols());
        std::vector<Flow> flows;
        flows.reserve(cost.rows() + cost.cols());
        long double rowPotential = 0; // the sums are as long as the line
        for (Index i = 0, j = 0; i < cost.rows();) {
            const std::int64_t units = std::min(supply[i], demand[j]);
            flows.push_back({i, j, double(units) / unitsPerMass});
            f[i] = double(rowPotential);
            g[j] = double(cost.at(i, j) - rowPotential);
            supply[i] -= units;
            demand[j] -= units;
            if (supply[i] > 0) {
                ++j;
            } else if (++i < cost.rows()) {
                const auto tightWith = [&](Index k) {
                    return rowPotential + cost.at(i, k) - cost.at(i - 1, k);
                };
                const long double highest = tightWith(j);
                // Where both ends are spent the potential has some play. Near 0 it keeps the most digits.
                rowPotential = demand[j] > 0 ? highest : std::min(highest, std::max(0.0L, tightWith(++j)));
            }
        }
        result_ = {std::make_shared<SparseCoupling>(withoutCrumbs(std::move(flows), instance_.a, instance_.b),
                                                    instance_.cost),
                   std::move(f), std::move(g), true};
    }

    [[nodiscard]] Iterate iterate() const override { return result_; }
    [[nodiscard]] bool finished() const override { return true; }

private:
    const Instance& instance_;
    Iterate result_;
};

} // namespace

std::unique_ptr<Method> makeExactPlain(const Instance& instance)
{
    if (instance.cost->formula() && instance.cost->formula()->isConvex() &&
        instance.cost->view().dimension == 1)
        return std::make_unique<ExactOnLine>(instance);
    if (instance.cost->placement())
        return makeExactOnLattice(instance);
    return std::make_unique<ExactPlain>(instance);
}

} // namespace otlab
