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

/// KL(x | 1)
double shrinkingDivergence(double x)
{
    return x == 1 ? 0 : x > 0 ? x * std::log1p(x - 1) + (1 - x) : 1;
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

/// sum_j KL(w c_j | 0), floored, for any w. Only the c_j above floor / w count, and of those, the ones near
/// it hardly do: so they are sorted by their logarithms into narrow levels.
class Corrections {
public:
    Corrections(const Vector& c, const kernels::Buffer& logC)
    {
        for (Index j = 0; j < c.size(); ++j) {
            if (c[j] > divergenceFloor)
                levels_[levelOf(logC[j])] += Eigen::Array3d(1, c[j], c[j] * logC[j]);
        }
        for (std::size_t level = 1; level < levels_.size(); ++level)
            levels_[level] += levels_[level - 1];
    }

    [[nodiscard]] double of(double w) const
    {
        const double logShare = std::log(w / divergenceFloor);
        const Eigen::Array3d& above = levels_[levelOf(-logShare)];
        return above[0] == 0 || !(logShare > 0)
                   ? 0
                   : w * (above[2] + (logShare - 1) * above[1]) + divergenceFloor * above[0];
    }

private:
    static constexpr double levelsPerUnit = 8;

    [[nodiscard]] std::size_t levelOf(double logarithm) const
    {
        return static_cast<std::size_t>(
            std::clamp(-levelsPerUnit * logarithm, 0.0, double(levels_.size() - 1)));
    }

    std::vector<Eigen::Array3d> levels_{300, Eigen::Array3d::Zero()}; ///< count, sum and entropy down to each
};

/// KL(R(X) | X) and KL(R(X) | S). Where X is negligible, R is w c' and the sum has a closed form,
/// so a test reads only the tiles that matter.
class DivergenceSum {
public:
    DivergenceSum(const Trial& trial, const Gibbs* center)
        : trial_(trial), center_(center), rounding_(roundingOf(trial.instance, trial.x, trial.meter)),
          c_(paddedWith(rounding_.c, 0)), logC_(paddedWith(logOf(rounding_.c.max(1e-300)), 0)),
          corrections_(rounding_.c, logC_),
          centerPsi_(center ? paddedWith(center->psi, -HUGE_VAL) : kernels::Buffer())
    {
    }

    /// Of the rows first, first + stride, ...
    [[nodiscard]] Divergences of(Index first, Index stride, const GibbsCoupling* everyTile = nullptr) const
    {
        const Cost& cost = *trial_.instance.cost;
        const Index count = (cost.rows() - first + stride - 1) / stride;
        const Divergences sum =
            kernels::sumParts(count, 3 * trial_.x.entries() / double(stride), [&](kernels::Part part) {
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
    Divergences ofRow(Index i, const GibbsCoupling* everyTile, kernels::TileRow& row, Vector& other) const
    {
        const kernels::RoundedRow rounded{row.values.data(), rounding_.x[i], rounding_.w[i], c_.data(),
                                          logC_.data()};
        // A row in excess is only scaled down.
        Divergences result{.fromPlan = trial_.x.rowSums[i] * shrinkingDivergence(rounded.x), .work = 50};
        if (rounded.w == 0 && !center_)
            return result;
        if (everyTile)
            everyTile->tilesWithin(i, true, row);
        else
            trial_.x.row(i, divergenceFloor / 100, row);
        const double correction = corrections_.of(rounded.w);
        const Index entries = row.count * kernels::tileSize;
        if (rounded.w > 0)
            result.fromPlan = correction + kernels::divergenceTiles(row.tiles(), rounded, row.values.data());
        result.work = 200 + (center_ ? 10.0 : 4.0) * double(entries);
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
    kernels::Buffer c_;
    kernels::Buffer logC_;
    Corrections corrections_;
    kernels::Buffer centerPsi_;
};

bool atNoiseLevel(const Trial& trial)
{
    return (trial.x.rowSums - trial.instance.a).abs().sum() <= noiseOf(trial.x.plan);
}

/// No less than KL(R(X) | X), from the row sums alone: as if all that a row lacks went to one empty entry
/// of the column that can lack most.
double divergenceCeiling(const Trial& trial)
{
    const Vector& a = trial.instance.a;
    const Vector& sums = trial.x.rowSums;
    const Vector lack = (a - sums).max(0);
    const double ofOneColumn =
        std::min(1.0, (1 - (a / sums).min(1).minCoeff()) * trial.instance.b.maxCoeff() / lack.sum());
    return (lack * logOf(1 + lack * (ofOneColumn / divergenceFloor))).sum() +
           ((sums - a).max(0).square() / sums.max(1e-300)).sum();
}

/// No more than KL(R(X) | S) - KL(R(X) | X), which is <R, log(X / S)> but for the floors. It is only known
/// where the plan and the center share their energy, and the plan has kept all that the center has.
double gainFloor(const Trial& trial, const Gibbs& center)
{
    const Gibbs& plan = trial.x.plan;
    if (plan.energy != center.energy || center.s == 0)
        return -HUGE_VAL;
    const double power = plan.s / center.s;
    const double least = std::min(divergenceFloor, std::exp(power * std::log(divergenceFloor) +
                                                            (plan.phi - power * center.phi).minCoeff() +
                                                            (plan.psi - power * center.psi).minCoeff()));
    if (!(least > 1e-17 * trial.x.rowSums.maxCoeff()))
        return -HUGE_VAL;
    const Rounding rounding = roundingOf(trial.instance, trial.x, trial.meter);
    const kernels::Buffer c = paddedWith(rounding.c, 0);
    const kernels::Buffer psi = paddedWith(plan.psi, -HUGE_VAL);
    const kernels::Buffer centerPsi = paddedWith(center.psi, -HUGE_VAL);
    const double work = 2 * trial.x.entries();
    trial.meter.charge(work);
    const double gain = kernels::sumParts(plan.phi.size(), work, [&](kernels::Part part) {
        kernels::TileRow row(plan.psi.size());
        double sum = 0;
        for (Index i = part.begin; i < part.end; ++i) {
            trial.x.row(i, least, row);
            sum += kernels::gainTiles(plan.energy->view(), i, row.tiles(),
                                      {row.values.data(), rounding.x[i], rounding.w[i], c.data(), nullptr},
                                      {plan.phi[i], psi.data(), plan.s},
                                      {center.phi[i], centerPsi.data(), center.s});
        }
        return sum;
    });
    return gain - divergenceFloor * trial.x.entries() - 2 * noiseOf(plan);
}

} // namespace

Rounding roundingOf(const Instance& instance, const SummedPlan& plan, Meter& meter)
{
    Rounding rounding{(instance.a / plan.rowSums).min(1), (instance.a - plan.rowSums).max(0)};
    rounding.w /= std::max(rounding.w.sum(), 1e-300);
    rounding.c = plan.colSums(1 - rounding.x, meter);
    return rounding;
}

Acceptance absoluteTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        if (atNoiseLevel(trial) || divergenceCeiling(trial) <= tolerance)
            return true;
        // KL(a | X1) is a lower bound, and so is the sum over some rows: most failures end early.
        if (divergence(trial.instance.a.max(divergenceFloor), trial.x.rowSums.max(divergenceFloor)) >
            tolerance)
            return false;
        const DivergenceSum divergences(trial, nullptr);
        double sum = divergences.of(0, 32).fromPlan;
        for (Index first = 16; first >= 1 && sum <= tolerance; first /= 2)
            sum += divergences.of(first, 2 * first).fromPlan;
        return sum <= tolerance;
    }};
}

Acceptance relativeTest(double factor, const Gibbs& center)
{
    return {.test = [factor, &center](const Trial& trial) {
        if (atNoiseLevel(trial) ||
            (factor > 0.9 && (1 - factor) * divergenceCeiling(trial) <= factor * gainFloor(trial, center)))
            return true;
        const DivergenceSum divergences(trial, &center);
        Divergences sum = divergences.of(0, 1);
        // After a long step, the center may have mass where the plan has none left.
        if (sum.centerMass < 1 - 1e-10 - noiseOf(center)) {
            const GibbsCoupling whole(trial.x.plan, trial.instance.cost);
            sum = divergences.of(0, 1, &whole);
        }
        return sum.fromPlan <= factor * sum.fromCenter;
    }};
}

Acceptance marginalTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        return atNoiseLevel(trial) || (trial.x.rowSums - trial.instance.a).matrix().norm() <= tolerance;
    }};
}

Acceptance unbalancedTest(double tolerance)
{
    return {.test = [tolerance](const Trial& trial) {
        const Instance& instance = trial.instance;
        const Vector implied = expOf(logOf(instance.a) - trial.f / instance.l1);
        const double miss = divergence(trial.x.rowSums.max(1e-300), implied.max(1e-300));
        return (std::isinf(instance.l1) ? instance.l2 : instance.l1) / instance.scale * miss <= tolerance ||
               miss <= 1e-20 * implied.sum();
    }};
}

} // namespace otlab
