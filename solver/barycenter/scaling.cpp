#include "barycenter/scaling.h"

#include "costs/log_sums.h"

namespace otlab {

BarycenterScaling::BarycenterScaling(BarycenterParts& parts, double gamma, Index updates, bool proximal)
    : parts_(parts), gamma_(gamma), updates_(updates), proximal_(proximal)
{
    for (BarycenterPart& part : parts_) {
        part.plan = Gibbs::product(part.instance.a, part.instance.b, part.instance.cost);
        part.f = Vector::Zero(part.instance.rows());
    }
}

void BarycenterScaling::step(Index k, Meter& meter)
{
    if (proximal_ || k == 0) {
        for (BarycenterPart& part : parts_) {
            part.plan = part.plan.tilted(gamma_);
            part.plan.phi += part.f / gamma_; // u carries over from the last step
        }
    }
    for (Index done = 0; done < updates_ && (done == 0 || meter.mayContinue()); ++done)
        update(meter);
}

void BarycenterScaling::update(Meter& meter)
{
    std::vector<Vector> logRows(parts_.size());
    logQ_ = Vector::Zero(parts_.front().instance.rows());
    movement_ = 0;
    for (std::size_t k = 0; k < parts_.size(); ++k) {
        auto& [instance, weight, plan, f] = parts_[k];
        const Cost& cost = *instance.cost;
        const Vector psi = logOf(instance.b) - logRowSums(cost.transposed(), plan.phi, plan.s);
        movement_ += weight * (instance.b * (psi - plan.psi).abs()).sum();
        plan.psi = psi;
        // These row sums include u, whose weighted logarithms cancel in q.
        logRows[k] = plan.phi + logRowSums(cost, plan.psi, plan.s);
        logQ_ += weight * logRows[k];
        meter.charge(2 * separableWork(cost).value_or(2 * cost.searchWork()));
    }
    for (std::size_t k = 0; k < parts_.size(); ++k) {
        const Vector change = logQ_ - logRows[k];
        parts_[k].plan.phi += change;
        parts_[k].f += gamma_ * change;
    }
    meter.countInner();
    if (!std::isfinite(movement_))
        meter.giveUp("the scaling factors overflowed");
}

Vector BarycenterScaling::masses() const
{
    const Vector q = expOf(logQ_ - logQ_.maxCoeff());
    return q / q.sum();
}

} // namespace otlab
