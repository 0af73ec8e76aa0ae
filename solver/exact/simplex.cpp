#include "exact/simplex.h"

#include "kernels/parallel.h"

#include <numeric>

namespace otlab {

namespace {
constexpr Index candidatesEach = 6;
/// A source with many targets needs many pivots in one sweep.
constexpr Index mostCompared = 24;
/// Of the largest potential: what a reduced cost may be off by.
constexpr double roundingShare = 4e-15;
} // namespace

Simplex::Simplex(CostPtr cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& start,
                 double hubPrice, const Vector& f, const Vector& g)
    : cost_(std::move(cost)), basis_(*cost_, supply, demand, start, hubPrice), f_(f), g_(g)
{
    std::vector<Arc> arcs = cheapestArcs(*cost_, f, g, candidatesEach, HUGE_VAL);
    arcs.reserve(arcs.size() + start.size());
    for (const UnitFlow& flow : start)
        arcs.push_back({flow.source, flow.target, cost_->at(flow.source, flow.target)});
    addCandidates(arcs);
}

void Simplex::addCandidates(const std::vector<Arc>& arcs)
{
    std::vector<Index> starts(cost_->rows() + 1);
    for (const auto& list : {std::span(arcs), std::span<const Arc>(candidates_)}) {
        for (const Arc& arc : list)
            ++starts[arc.source + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Arc> merged(starts.back());
    for (const auto& list : {std::span(arcs), std::span<const Arc>(candidates_)}) {
        for (const Arc& arc : list)
            merged[starts[arc.source]++] = arc;
    }
    candidates_ = std::move(merged);

    std::vector<std::int32_t> lastSource(cost_->cols(), -1);
    std::erase_if(candidates_, [&](const Arc& arc) {
        return std::exchange(lastSource[arc.target], arc.source) == arc.source;
    });
}

void Simplex::refreshPotentials()
{
    basis_.potentials(f_, g_);
    tolerance_ = roundingShare * basis_.largestPotential();
}

Index Simplex::sweep(Meter& meter, double mostWork)
{
    const std::span<const Arc> arcs = candidates_;
    Index pivots = 0;
    for (Index k = 0; (k += basis_.firstBelow(arcs.subspan(k), -tolerance_)) < std::ssize(arcs);) {
        const Arc* best = &arcs[k];
        double least = basis_.reducedCost(*best);
        const Index last = std::min(k + mostCompared, std::ssize(arcs));
        for (++k; k < last && arcs[k].source == best->source; ++k) {
            if (const double reducedCost = basis_.reducedCost(arcs[k]); reducedCost < least) {
                least = reducedCost;
                best = &arcs[k];
            }
        }
        // A pivot on rounding error alone could be undone by another, for ever.
        if (least < -1000 * tolerance_ || basis_.costOfCycle(*best) < -tolerance_ / 2) {
            basis_.pivot(*best);
            kernels::checkDeadline(++pivots);
            meter.charge(40.0 * double(basis_.takeSteps()));
            if (meter.work() > mostWork)
                break;
        }
    }
    tolerance_ = std::max(tolerance_, roundingShare * basis_.largestPotential());
    meter.charge(3.0 * double(arcs.size()) + 40.0 * double(basis_.takeSteps()));
    return pivots;
}

std::optional<Index> Simplex::round(Meter& meter, double mostWork)
{
    refreshPotentials();
    // The potentials shrink as mass leaves the hub, and smaller violations can then be told from rounding.
    for (double used = HUGE_VAL; tolerance_ < used / 2;) {
        while (sweep(meter, mostWork) > 0) {
            meter.countInner();
            if (!meter.mayContinue() || meter.work() > mostWork) {
                refreshPotentials();
                return std::nullopt;
            }
        }
        used = tolerance_;
        refreshPotentials();
    }
    // Candidates that are violated by rounding alone must not count as news.
    const Index known = std::ssize(candidates_);
    if (const auto violated = cheapestArcs(*cost_, f_, g_, candidatesEach, -2 * tolerance_);
        !violated.empty())
        addCandidates(violated);
    meter.charge(2 * cost_->searchWork());
    return std::ssize(candidates_) - known;
}

} // namespace otlab
