#include "plan/coupling.h"

#include "kernels/parallel.h"

#include <algorithm>
#include <numeric>

namespace otlab {

Totals& Totals::operator+=(const Totals& other)
{
    rows += other.rows;
    cols += other.cols;
    cost += other.cost;
    squares += other.squares;
    work += other.work;
    return *this;
}

double Coupling::at(Index i, Index j) const
{
    thread_local PlanRow entries;
    row(i, entries);
    const auto found = std::ranges::lower_bound(entries.targets, j);
    return found != entries.targets.end() && *found == j ? entries.masses[found - entries.targets.begin()]
                                                         : 0;
}

SparseCoupling::SparseCoupling(Index rows, std::vector<Flow> flows, CostPtr cost)
    : flows_(std::move(flows)), starts_(rows + 1), cost_(std::move(cost))
{
    std::erase_if(flows_, [](const Flow& flow) { return flow.mass <= 0; });
    const auto place = [](const Flow& flow) { return std::pair(flow.source, flow.target); };
    const auto unsorted = std::ranges::is_sorted_until(flows_, {}, place);
    std::ranges::sort(unsorted, flows_.end(), {}, place);
    std::ranges::inplace_merge(flows_, unsorted, {}, place);
    for (const Flow& flow : flows_)
        ++starts_[flow.source + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

Totals SparseCoupling::totals(const Vector& x, const Vector& y) const
{
    Totals totals{Vector::Zero(x.size()), Vector::Zero(y.size())};
    for (const auto& [i, j, mass] : flows_) {
        const double entry = x[i] * mass * y[j];
        totals.rows[i] += entry;
        totals.cols[j] += entry;
        totals.cost += cost_ ? entry * cost_->at(i, j) : 0;
        totals.squares += entry * entry;
    }
    totals.work = 20.0 * double(flows_.size());
    return totals;
}

void SparseCoupling::row(Index i, PlanRow& out) const
{
    out.targets.clear();
    out.masses.clear();
    for (Index k = starts_[i]; k < starts_[i + 1]; ++k) {
        out.targets.push_back(flows_[k].target);
        out.masses.push_back(flows_[k].mass);
    }
}

Totals TiledCoupling::totals(const Vector& x, const Vector& y) const
{
    const kernels::Buffer paddedY = paddedWith(y, 0);
    Totals sum = kernels::sumParts(x.size(), cost_->entries(), [&](kernels::Part part) {
        Totals totals{Vector::Zero(x.size()), Vector::Zero(std::ssize(paddedY))};
        kernels::TileRow row(y.size());
        for (Index i = part.begin; i < part.end; ++i) {
            tiles(i, row);
            const auto tally = kernels::tallyTiles(cost_->view(), i, row.tiles(), row.values.data(), x[i],
                                                   paddedY.data(), totals.cols.data());
            totals.rows[i] = tally.mass;
            totals.cost += tally.cost;
            totals.squares += tally.squares;
            totals.work += 5.0 * double(row.count * kernels::tileSize);
        }
        return totals;
    });
    sum.cols.conservativeResize(y.size());
    sum.work += cost_->searchWork();
    return sum;
}

void TiledCoupling::row(Index i, PlanRow& out) const
{
    thread_local kernels::TileRow scratch(0);
    if (std::ssize(scratch.ids) < kernels::tileCount(cost_->cols()))
        scratch = kernels::TileRow(cost_->cols());
    tiles(i, scratch);
    out.targets.resize(scratch.count * kernels::tileSize);
    out.masses.resize(out.targets.size());
    std::size_t kept = 0;
    scratch.forEach([&](Index j, double mass) {
        out.targets[kept] = j;
        out.masses[kept] = mass;
        kept += mass > 0 ? 1 : 0;
    });
    out.targets.resize(kept);
    out.masses.resize(kept);
}

void DenseCoupling::tiles(Index i, kernels::TileRow& out) const
{
    out.count = std::ssize(cost().allTiles());
    std::ranges::copy(cost().allTiles(), out.ids.begin());
    std::copy_n(values_.row(i).data(), out.count * kernels::tileSize, out.values.begin());
}

} // namespace otlab
