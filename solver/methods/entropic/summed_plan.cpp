#include "methods/entropic/summed_plan.h"

namespace otlab {

SummedPlan::SummedPlan(const Gibbs& summed, const Vector& logRowSums, const std::optional<Kept>& kept)
    : plan(summed), rowSums(expOf(summed.phi + logRowSums))
{
    if (!kept) {
        formula_ = std::make_unique<GibbsCoupling>(plan, plan.energy);
        return;
    }
    active_ = &kept->active;
    values_ = kept->values.data();
    rowFactors_ = expOf(plan.phi + kept->shifts);
    colFactors_ = paddedWith(expOf(plan.psi - kept->psi), 0);
}

double SummedPlan::entries() const
{
    return active_ ? double(active_->entries()) : plan.energy->entries();
}

void SummedPlan::row(Index i, double least, kernels::TileRow& out) const
{
    kernels::checkDeadline(i);
    if (active_)
        kernels::scaleTiles(active_->tiles(i), values_ + active_->firstEntry(i), rowFactors_[i],
                            colFactors_.data(), least, out);
    else
        formula_->tiles(i, out);
}

kernels::KnownRow SummedPlan::wholeRow(Index i) const
{
    if (!active_ || active_->tiles(i).size() * kernels::tileSize < colFactors_.size())
        return {};
    return {values_ + active_->firstEntry(i), rowFactors_[i], colFactors_.data()};
}

Vector SummedPlan::colSums(const Vector& x, Meter& meter) const
{
    const Index cols = plan.psi.size();
    if (!active_) {
        const Totals totals = formula_->totals(x, Vector::Ones(cols));
        meter.charge(totals.work);
        return totals.cols;
    }
    const double work = 0.3 * entries() + 20.0 * double(x.size());
    meter.charge(work);
    const Vector sums = kernels::sumParts(active_->entries(), work, [&](kernels::Part share) {
        kernels::Buffer partSums(colFactors_.size(), 0.0);
        for (auto [part, i, end] = active_->rowsOf(share); i < end; ++i) {
            if (x[i] != 0)
                kernels::addTiles(active_->tiles(i), values_ + active_->firstEntry(i), x[i] * rowFactors_[i],
                                  partSums.data());
        }
        return Vector(Eigen::Map<Vector>(partSums.data(), cols));
    });
    return sums * Eigen::Map<const Vector>(colFactors_.data(), cols);
}

} // namespace otlab
