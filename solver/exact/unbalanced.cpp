#include "costs/slack_search.h"
#include "exact/exact.h"
#include "exact/forest.h"
#include "exact/multiscale.h"
#include "methods/entropic/scaler.h"

#include <algorithm>

namespace otlab {

namespace {

/// With neighbors merged until a dense pass is cheap.
Instance roughened(Instance instance)
{
    constexpr double mostEntries = 5e6;
    if (!instance.cost->formula() || instance.cost->entries() <= mostEntries)
        return instance;
    Level level{instance.cost, toUnits(instance.a), toUnits(instance.b)};
    while (level.cost->entries() > mostEntries)
        level = coarsened(level);
    const auto massesOf = [](const Units& units, double total) -> Vector {
        return Eigen::Map<const Eigen::ArrayX<std::int64_t>>(units.data(), std::ssize(units)).cast<double>() *
               (total / unitsPerMass);
    };
    instance.a = massesOf(level.supply, instance.a.sum());
    instance.b = massesOf(level.demand, instance.b.sum());
    instance.cost = level.cost;
    return instance;
}

std::pair<Vector, Vector> guessPotentials(const Instance& instance, Meter& meter)
{
    // Pairs that cost many times the penalties carry nothing.
    const double typical =
        std::min({instance.scale, 1e6 * instance.smallCost, 100 * (instance.l1 + instance.l2)});
    const double finest = std::max(1e-6 * typical, 1e-3 * std::min({typical, instance.l1, instance.l2}));
    const Vector logA = logOf(instance.a);
    const Vector logB = logOf(instance.b);
    Scaler scaler(instance);
    Gibbs plan = Gibbs::product(instance.a, instance.b, instance.cost);
    std::pair guess(scaler.f(), scaler.g());
    // The weight halves while the steps are cheap to solve, and each of those is solved well.
    double beta = 0.05 * typical;
    for (int round = 0; round < 40 && (round == 0 || meter.mayContinue()); ++round) {
        Meter own; // huge costs or penalties can make it overflow, which ends the guess and not the run
        plan = scaler.solve(plan.tilted(beta), beta, {.updates = 6}, own);
        meter.charge(own.work());
        meter.countInner(own.inner());
        // Scaling finds the balancing shift only slowly when the penalties are large.
        const double shift = balancingShift(instance, logSumExp(logA - scaler.f() / instance.l1),
                                            logSumExp(logB - scaler.g() / instance.l2));
        if (!own.failure().empty() || !std::isfinite(shift))
            break;
        scaler.shiftPotentials(shift);
        guess = {scaler.f(), scaler.g()};
        beta = std::max(finest, 0.7 * beta);
    }
    return guess;
}

/// Three stages. Proximal steps guess the optimum's marginals; the simplex finds the best forest
/// for those; and the forest method corrects it, in few steps as the guess is close.
class ExactUnbalanced final : public Method {
public:
    explicit ExactUnbalanced(const Instance& instance) : instance_(instance) {}

    void step(Index k, Meter& meter) override
    {
        if (k == 0)
            guessMarginals(meter);
        while (!forest_ && !balanced_->finished() && meter.mayContinue())
            balanced_->advance(meter);
        if (forest_)
            improve(meter);
        else if (balanced_->finished())
            forest_ = std::make_unique<Forest>(instance_, touchingEveryPoint(scaledFlows()), meter);
    }

    [[nodiscard]] Iterate iterate() const override
    {
        if (!forest_)
            return {std::make_shared<SparseCoupling>(scaledFlows(), instance_.cost), f_, g_};
        return {std::make_shared<SparseCoupling>(forest_->flows(), instance_.cost), forest_->f(),
                forest_->g()};
    }

    [[nodiscard]] bool finished() const override { return finished_; }

private:
    void guessMarginals(Meter& meter)
    {
        const Instance rough = roughened(instance_);
        std::tie(f_, g_) = guessPotentials(rough, meter);
        if (rough.cost != instance_.cost) {
            const Cost& cost = *instance_.cost;
            g_ = cTransform(Cost(cost.targets(), rough.cost->sources(), cost.ground()), f_);
            f_ = cTransform(cost, g_);
        }
        const Vector logA = logOf(instance_.a);
        const Vector logB = logOf(instance_.b);
        const Vector logSent = logA - f_ / instance_.l1;
        const Vector logReceived = logB - g_ / instance_.l2;
        total_ = std::exp(std::min(logSumExp(logSent), 600.0));
        balanced_ = std::make_unique<Multiscale>(instance_, expOf(logSent - logSent.maxCoeff()),
                                                 expOf(logReceived - logReceived.maxCoeff()));
    }

    [[nodiscard]] std::vector<Flow> scaledFlows() const
    {
        std::vector<Flow> flows = balanced_->flows();
        std::erase_if(flows, [this](const Flow& flow) {
            return flow.mass == 0 ||
                   instance_.cost->at(flow.source, flow.target) > 100 * (instance_.l1 + instance_.l2);
        });
        for (Flow& flow : flows)
            flow.mass *= total_;
        return flows;
    }

    /// Forbidden pairs may have left points out. Each becomes a leaf on its cheapest pair.
    [[nodiscard]] std::vector<Flow> touchingEveryPoint(std::vector<Flow> flows) const
    {
        std::vector<bool> sends(instance_.rows());
        std::vector<bool> receives(instance_.cols());
        for (const Flow& flow : flows)
            sends[flow.source] = receives[flow.target] = true;
        if (std::ranges::count(sends, false) + std::ranges::count(receives, false) == 0)
            return flows;
        std::vector<Arc> arcs = cheapestInRows(*instance_.cost, f_, g_, 1, HUGE_VAL);
        for (const Arc& arc : cheapestInRows(instance_.cost->transposed(), g_, f_, 1, HUGE_VAL))
            arcs.push_back({arc.target, arc.source, arc.cost});
        for (const Arc& arc : arcs) {
            if (!sends[arc.source] || !receives[arc.target])
                flows.push_back({arc.source, arc.target, 0});
            sends[arc.source] = receives[arc.target] = true;
        }
        return flows;
    }

    /// It also drops the arcs that are no longer violated.
    [[nodiscard]] std::optional<Arc> takeMostViolated(std::vector<Arc>& arcs, double tolerance) const
    {
        std::size_t kept = 0;
        std::size_t best = 0;
        double least = 0;
        for (const Arc arc : arcs) {
            const double reducedCost = forest_->reducedCost(arc);
            if (reducedCost < least) {
                least = reducedCost;
                best = kept;
            }
            arcs[kept] = arc;
            kept += reducedCost < -tolerance ? 1 : 0;
        }
        if (kept == 0)
            return std::nullopt;
        const Arc taken = std::exchange(arcs[best], arcs[kept - 1]);
        arcs.resize(kept - 1);
        return taken;
    }

    void improve(Meter& meter)
    {
        const Vector f = forest_->f();
        const Vector g = forest_->g();
        const double tolerance = 2e-14 * std::max(f.abs().maxCoeff(), g.abs().maxCoeff());
        std::vector<Arc> arcs = cheapestArcs(*instance_.cost, f, g, 2, -tolerance);
        meter.charge(2 * instance_.cost->searchWork());
        // Points too light to show in any sum may enter and leave for ever, so the value and the bound
        // decide.
        const double value = unbalancedValue(instance_, f, g);
        const double bound = arcs.empty() ? value : lowerBound(instance_, f, g).value;
        const double noise = 1e-13 * std::abs(value);
        idleRounds_ = value < bestValue_ - noise || bound > bestBound_ + noise ? 0 : idleRounds_ + 1;
        bestValue_ = std::min(bestValue_, value);
        bestBound_ = std::max(bestBound_, bound);
        finished_ = arcs.empty() || idleRounds_ > mostIdleRounds || value - bound <= noise;
        // Each arc has one turn, so that one which leaves at once does not keep the others out.
        while (!finished_ && meter.mayContinue()) {
            const auto best = takeMostViolated(arcs, tolerance / 2);
            if (!best)
                break;
            forest_->enter(*best, meter);
            meter.countInner();
        }
    }

    /// Only rounding error could keep both from improving for this long.
    static constexpr Index mostIdleRounds = 50;

    const Instance& instance_;
    Vector f_;
    Vector g_;
    double total_ = 0;
    std::unique_ptr<Multiscale> balanced_;
    std::unique_ptr<Forest> forest_;
    double bestValue_ = HUGE_VAL;
    double bestBound_ = -HUGE_VAL;
    Index idleRounds_ = 0;
    bool finished_ = false;
};

} // namespace

std::unique_ptr<Method> makeExactUnbalanced(const Instance& instance)
{
    return std::make_unique<ExactUnbalanced>(instance);
}

} // namespace otlab
