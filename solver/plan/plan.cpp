#include "kernels/parallel.h"
#include "plan/plan_data.h"

#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

Plan planFrom(CouplingPtr coupling, std::shared_ptr<const Numbering> sources,
              std::shared_ptr<const Numbering> targets)
{
    auto data = std::make_shared<Plan::Data>();
    data->coupling = std::move(coupling);
    data->sources = std::move(sources);
    data->targets = std::move(targets);
    return Plan(std::move(data));
}

std::shared_ptr<const Numbering> identity(Index count)
{
    std::vector<Index> all(count);
    std::iota(all.begin(), all.end(), 0);
    return std::make_shared<Numbering>(std::move(all), count);
}

} // namespace

const Totals& Plan::Data::totals() const
{
    std::call_once(adding, [this] {
        sums = coupling->totals(Vector::Ones(std::ssize(sources->original)),
                                Vector::Ones(std::ssize(targets->original)));
    });
    return sums;
}

Plan planOf(CouplingPtr coupling, const Instance& instance)
{
    return planFrom(std::move(coupling), instance.sources, instance.targets);
}

Plan Plan::fromEntries(Index rows, Index cols, const std::vector<Entry>& entries)
{
    for (const auto& [source, target, mass] : entries) {
        if (source < 0 || source >= rows || target < 0 || target >= cols || !(mass >= 0 && mass < HUGE_VAL))
            throw InputError("a plan's entry lies outside it, or is not a finite mass");
    }
    return planFrom(std::make_shared<SparseCoupling>(rows, entries, nullptr), identity(rows), identity(cols));
}

Index Plan::rows() const
{
    return data_ ? std::ssize(data_->sources->slot) : 0;
}

Index Plan::cols() const
{
    return data_ ? std::ssize(data_->targets->slot) : 0;
}

double Plan::memory() const
{
    return data_ ? data_->coupling->memory() + 16.0 * double(rows() + cols()) : 0;
}

void Plan::row(Index source, PlanRow& out) const
{
    if (source < 0 || source >= rows())
        throw std::out_of_range("the plan has no row " + std::to_string(source));
    const Index slot = data_->sources->slot[source];
    if (slot < 0) {
        out.targets.clear();
        out.masses.clear();
        return;
    }
    data_->coupling->row(slot, out);
    for (Index& target : out.targets)
        target = data_->targets->original[target];
}

void Plan::forEach(const std::function<void(const Entry&)>& visit) const
{
    PlanRow entries;
    std::vector<std::pair<Index, double>> sorted;
    for (Index source = 0; source < rows(); ++source) {
        row(source, entries);
        sorted.clear();
        for (std::size_t k = 0; k < entries.targets.size(); ++k)
            sorted.emplace_back(entries.targets[k], entries.masses[k]);
        std::ranges::sort(sorted);
        for (const auto& [target, mass] : sorted)
            visit({source, target, mass});
    }
}

Index Plan::nonzeros() const
{
    if (!data_)
        return 0;
    const Index kept = std::ssize(data_->sources->original);
    return kernels::sumParts(kept, double(rows()) * double(cols()), [&](kernels::Part part) {
        PlanRow entries;
        Index count = 0;
        for (Index i = part.begin; i < part.end; ++i) {
            data_->coupling->row(i, entries);
            count += std::ssize(entries.targets);
        }
        return count;
    });
}

std::vector<double> Plan::sent() const
{
    return data_ ? data_->sources->restored(data_->totals().rows) : std::vector<double>();
}

std::vector<double> Plan::received() const
{
    return data_ ? data_->targets->restored(data_->totals().cols) : std::vector<double>();
}

} // namespace otlab
