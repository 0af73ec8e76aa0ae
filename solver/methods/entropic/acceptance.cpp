#include "methods/entropic/acceptance.h"

#include <algorithm>

namespace otlab {

namespace {

using kernels::divergenceFloor;

/// What rounding error alone leaves of a marginal's miss. No test can ask for less.
double noiseOf(const Gibbs& plan)
{
    return 4e-15 * (1 + (plan.phi.abs().maxCoeff() + plan.psi.abs().maxCoeff()) / 2);
}

struct Divergences {
    Divergences& operator+=(const Divergences& other)
    {
        fromPlan += other.fromPlan;
        fromCenter += other.fromCenter;
        centerMass += other.centerMass;
        work += other.work;
        return *this;
    }

    double fromPlan = 0;
    double fromCenter = 0;
    double centerMass = 0;
    double work = 0;
};

/// KL(R(X) | X) and KL(R(X) | S). Where X is negligible, R is w c' and the sum has a closed form,
/// so a test reads only the tiles that matter.
class DivergenceSum {
public:
    DivergenceSum(const Trial& trial, const Gibbs* center)
        : trial_(trial), center_(center),
          rounding_(trial.instance, trial.plan, trial.rowSums, trial.scaler, trial.meter),
          plan_(trial.plan, trial.instance.cost), c_(paddedWith(rounding_.c, 0)),
          logC_(paddedWith(logOf(rounding_.c.max(1e-300)), 0)), sorted_(rounding_.c),
          sums_(Vector::Zero(sorted_.size() + 1)), entropies_(sums_),
          centerPsi_(center ? paddedWith(center->psi, -HUGE_VAL) : kernels::Buffer())
    {
        std::ranges::sort(sorted_, std::greater());
        const Vector logs = logOf(sorted_.max(1e-300));
        for (Index k = 0; k < sorted_.size(); ++k) {
            sums_[k + 1] = sums_[k] + sorted_[k];
            entropies_[k + 1] = entropies_[k] + sorted_[k] * logs[k];
        }
    }

    /// Of the rows first, first + stride, ...
    [[nodiscard]] Divergences of(Index first, Index stride, bool everyTile) const
    {
        const Cost& cost = *trial_.instance.cost;
        const Index count = (cost.rows() - first + stride - 1) / stride;
        const Divergences sum =
            kernels::sumParts(count, 3 * cost.entries() / double(stride), [&](kernels::Part part) {
                Divergences partial;
                kernels::TileRow row(cost.cols());
                Vector other(center_ ? std::ssize(c_) : 0);
                for (Index k = part.begin; k < part.end; ++k)
                    partial += ofRow(first + k * stride, everyTile, row, other);
                return partial;
            });
        trial_.meter.charge(sum.work);
        return sum;
    }

private:
    /// sum_j KL(w c_j | 0), floored
    [[nodiscard]] double ofCorrection(double w) const
    {
        const Index above =
            std::ranges::partition_point(sorted_, [&](double c) { return w * c > divergenceFloor; }) -
            sorted_.begin();
        return above == 0 ? 0
                          : w * (entropies_[above] + (std::log(w / divergenceFloor) - 1) * sums_[above]) +
                                divergenceFloor * double(above);
    }

    Divergences ofRow(Index i, bool everyTile, kernels::TileRow& row, Vector& other) const
    {
        plan_.tilesWithin(i, everyTile, row);
        const kernels::RoundedRow rounded{row.values.data(), rounding_.x[i], rounding_.w[i], c_.data(),
                                          logC_.data()};
        const double correction = ofCorrection(rounded.w);
        const Index entries = row.count * kernels::tileSize;
        Divergences result{.fromPlan =
                               correction + kernels::divergenceTiles(row.tiles(), rounded, row.values.data()),
                           .work = 400 + 5.0 * double(entries)};
        if (center_) {
            const auto values = kernels::gibbsTiles(center_->energy->view(), i, row.tiles(),
                                                    centerPsi_.data(), center_->s, other.data());
            const double factor = std::exp(center_->phi[i] + values.shift);
            other.head(entries) *= factor;
            result.centerMass = factor * values.sum;
            result.fromCenter = correction + kernels::divergenceTiles(row.tiles(), rounded, other.data());
        }
        return result;
    }

    const Trial& trial_;
    const Gibbs* center_;
    Rounding rounding_;
    GibbsCoupling plan_;
    kernels::Buffer c_;
    kernels::Buffer logC_;
    Vector sorted_;
    Vector sums_;
    Vector entropies_;
    kernels::Buffer centerPsi_;
};

bool atNoiseLevel(const Trial& trial)
{
    return (trial.rowSums - trial.instance.a).abs().sum() <= noiseOf(trial.plan);
}

} // namespace

Rounding::Rounding(const Instance& instance, const Gibbs& plan, const Vector& rowSums, Scaler& scaler,
                   Meter& meter)
    : x((instance.a / rowSums).min(1)), w((instance.a - rowSums).max(0))
{
    Gibbs shrunk = plan;
    shrunk.phi += logOf(x);
    c = (instance.b - expOf(scaler.logMarginals(shrunk, meter).second)).max(0);
    w /= std::max(w.sum(), 1e-300);
}

Acceptance absoluteTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        if (atNoiseLevel(trial))
            return true;
        // KL(a | X1) is a lower bound, and so is the sum over some rows: most failures end early.
        if (divergence(trial.instance.a.max(divergenceFloor), trial.rowSums.max(divergenceFloor)) > tolerance)
            return false;
        const DivergenceSum divergences(trial, nullptr);
        double sum = divergences.of(0, 32, false).fromPlan;
        for (Index first = 16; first >= 1 && sum <= tolerance; first /= 2)
            sum += divergences.of(first, 2 * first, false).fromPlan;
        return sum <= tolerance;
    }};
}

Acceptance relativeTest(double factor, const Gibbs& center)
{
    return {.test = [factor, &center](const Trial& trial) {
        if (atNoiseLevel(trial))
            return true;
        const DivergenceSum divergences(trial, &center);
        Divergences sum = divergences.of(0, 1, false);
        // After a long step, the center may have mass where the plan has none left.
        if (sum.centerMass < 1 - 1e-10 - noiseOf(center))
            sum = divergences.of(0, 1, true);
        return sum.fromPlan <= factor * sum.fromCenter;
    }};
}

Acceptance marginalTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        return atNoiseLevel(trial) || (trial.rowSums - trial.instance.a).matrix().norm() <= tolerance;
    }};
}

Acceptance unbalancedTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        const Instance& instance = trial.instance;
        const Vector implied = expOf(logOf(instance.a) - trial.f / instance.l1);
        const double miss = divergence(trial.rowSums.max(1e-300), implied.max(1e-300));
        return (std::isinf(instance.l1) ? instance.l2 : instance.l1) / instance.scale * miss <= tolerance ||
               miss <= 1e-20 * implied.sum();
    }};
}

} // namespace otlab
