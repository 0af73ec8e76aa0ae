#include "methods/entropic/scaler.h"

namespace otlab {

Scaler::Scaler(const Instance& instance)
    : instance_(instance), logA_(logOf(instance.a)), logB_(logOf(instance.b)),
      f_(Vector::Zero(instance.rows())), g_(Vector::Zero(instance.cols())), fTaken_(f_), gTaken_(g_),
      meanF_(f_), logColMasses_(logB_)
{
}

bool Scaler::startFrom(const WarmStart& start)
{
    Bound fitted = lowerBound(instance_, cTransform(*instance_.cost, start.g), start.g);
    if (!(fitted.value > lowerBound(instance_, cTransform(*instance_.cost, g_), g_).value))
        return false;
    g_ = std::move(fitted.g);
    return true;
}

Gibbs Scaler::solve(const Gibbs& kernel, double gamma, const Acceptance& acceptance, Meter& meter)
{
    const auto powerFor = [&](double penalty) {
        return penalty > 0 && penalty < HUGE_VAL ? penalty / (penalty + gamma) : 1;
    };
    const double rowPower = powerFor(instance_.l1);
    const double colPower = powerFor(instance_.l2);
    const Vector rowBase = rowPower * logA_ + (1 - rowPower) * (kernel.phi - fTaken_ * (1 / gamma));
    const Vector colBase = colPower * logB_ + (1 - colPower) * (kernel.psi - gTaken_ * (1 / gamma));

    Gibbs plan = kernel;
    plan.psi += g_ / gamma;
    acceptedLogSums_.resize(0);
    pass_.expectRepeats(acceptance.test || acceptance.updates > 1);
    for (Index done = 0;; ++done) {
        // A pass begins with the row sums of the last iterate, which is what a test needs.
        PassSums next = pass_.run(plan.energy, plan.psi, plan.s, rowBase, rowPower, logColMasses_, meter);
        if (done > 0 && acceptance.test &&
            acceptance.test({instance_, SummedPlan(plan, next.logRowSums, pass_.kept()), f(), meter})) {
            acceptedLogSums_ = std::move(next.logRowSums);
            break;
        }
        if (done > 0)
            meter.offer([&] { return std::make_shared<GibbsCoupling>(plan, instance_.cost); });

        const Vector psi = colBase - colPower * next.logColSums;
        lastChange_ = psi - plan.psi;
        logColMasses_ = psi + next.logColSums;
        plan.phi = std::move(next.phi);
        plan.psi = psi;
        f_ = gamma * (plan.phi - kernel.phi);
        meter.countInner();
        if (!std::isfinite(lastChange_.sum()))
            meter.giveUp("the scaling factors overflowed");
        if ((!acceptance.test && done + 1 >= acceptance.updates) || !meter.mayContinue())
            break;
    }
    g_ = gamma * (plan.psi - kernel.psi);
    meanF_ += 16 / (16 + solves_++) * (f_ + fTaken_ - meanF_);
    return plan;
}

void Scaler::reduceCost(const Vector& f, const Vector& g)
{
    f_ -= f;
    g_ -= g;
    fTaken_ += f;
    gTaken_ += g;
}

SummedPlan Scaler::sumRows(const Gibbs& plan, Meter& meter)
{
    if (acceptedLogSums_.size() == 0)
        acceptedLogSums_ =
            pass_.run(plan.energy, plan.psi, plan.s, plan.phi, 0, logColMasses_, meter).logRowSums;
    return {plan, acceptedLogSums_, pass_.kept()};
}

double Scaler::movement() const
{
    const Vector shares = expOf(logColMasses_ - logColMasses_.maxCoeff());
    return (shares * lastChange_.abs()).sum() / shares.sum();
}

} // namespace otlab
