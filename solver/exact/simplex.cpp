#include "exact/simplex.h"

#include <numeric>

namespace otlab {

namespace {
constexpr Index firstCandidatesEach = 6;
constexpr Index laterCandidatesEach = 4;
} // namespace

Simplex::Simplex(CostPtr cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& start,
                 double hubPrice, const Vector& f, const Vector& g)
    : cost_(std::move(cost)), basis_(*cost_, supply, demand, start, hubPrice), f_(f), g_(g)
{
    std::vector<Arc> arcs = cheapestArcs(*cost_, f, g, firstCandidatesEach, HUGE_VAL);
    for (const UnitFlow& flow : start)
        arcs.push_back({flow.source, flow.target, cost_->at(flow.source, flow.target)});
    addCandidates(std::move(arcs));
}

void Simplex::addCandidates(std::vector<Arc> arcs)
{
    arcs.insert(arcs.end(), candidates_.begin(), candidates_.end());
    const auto countBySource = [&](const std::vector<Arc>& list) {
        starts_.assign(cost_->rows() + 1, 0);
        for (const Arc& arc : list)
            ++starts_[arc.source + 1];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    };
    countBySource(arcs);
    candidates_.resize(arcs.size());
    for (const Arc& arc : arcs)
        candidates_[starts_[arc.source]++] = arc;

    std::vector<std::int32_t> lastSource(cost_->cols(), -1);
    std::erase_if(candidates_, [&](const Arc& arc) {
        return std::exchange(lastSource[arc.target], arc.source) == arc.source;
    });
    countBySource(candidates_);
}

void Simplex::refreshPotentials()
{
    basis_.potentials(f_, g_);
    tolerance_ = 4e-15 * std::max(f_.abs().maxCoeff(), g_.abs().maxCoeff());
}

Index Simplex::pivotRound(Meter& meter)
{
    refreshPotentials();
    Index pivots = 0;
    Index tries = 0;
    for (Index i = 0; i < cost_->rows(); ++i) {
        double least = f_[i] - tolerance_;
        Index best = -1;
        for (Index k = starts_[i]; k < starts_[i + 1]; ++k) {
            const double slack = candidates_[k].cost - g_[candidates_[k].target];
            best = slack < least ? k : best;
            least = std::min(least, slack);
        }
        if (best < 0)
            continue;
        const Arc& arc = candidates_[best];
        pivots += basis_.pivot(arc.source, arc.target, arc.cost, tolerance_ / 2) ? 1 : 0;
        ++tries;
    }
    meter.charge(5.0 * double(candidates_.size()) + 1500.0 * double(tries));
    return pivots;
}

std::optional<Index> Simplex::round(Meter& meter)
{
    while (pivotRound(meter) > 0) {
        meter.countInner();
        if (!meter.mayContinue())
            return std::nullopt;
    }
    // Candidates that are violated by rounding alone must not count as news.
    const Index known = std::ssize(candidates_);
    if (auto violated = cheapestArcs(*cost_, f_, g_, laterCandidatesEach, -2 * tolerance_); !violated.empty())
        addCandidates(std::move(violated));
    meter.charge(2 * cost_->searchWork());
    return std::ssize(candidates_) - known;
}

} // namespace otlab
