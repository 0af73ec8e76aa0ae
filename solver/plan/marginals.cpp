#include "plan/marginals.h"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <set>

namespace otlab {

namespace {

/// Passes each point's error along the plan's pairs toward a heavy point, for which it is negligible.
/// Nodes are the sources, and then the targets.
class MassCorrection {
public:
    MassCorrection(const Coupling& plan, const Vector& a, const Vector& b, const Cost& cost)
        : cost_(cost), rows_(a.size()), masses_(a.size() + b.size()), heavy_{a.mean() / 2, b.mean() / 2},
          starts_(masses_.size() + 1)
    {
        masses_ << a, b;
        lack_ = masses_;
        allowed_ = toleranceOf(masses_) / 2;
        flows_.reserve(masses_.size());
        PlanRow row;
        for (Index i = 0; i < rows_; ++i) {
            plan.row(i, row);
            for (std::size_t k = 0; k < row.targets.size(); ++k) {
                flows_.push_back({i, row.targets[k], row.masses[k]});
                ++starts_[i];
                ++starts_[rows_ + row.targets[k]];
            }
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        incident_.resize(starts_.back());
        for (Index k = 0; k < std::ssize(flows_); ++k)
            incident_[--starts_[flows_[k].source]] = incident_[--starts_[rows_ + flows_[k].target]] = k;
    }

    std::vector<Flow> corrected() &&
    {
        std::vector<bool> done(masses_.size());
        const std::vector<Index> order = outwardFromHeaviest();
        for (const Index node : std::views::reverse(order)) {
            fitOpenFlows(node, done);
            done[node] = true;
        }
        for (Index node = 0; node < masses_.size(); ++node) {
            const Index side = node < rows_ ? 0 : 1;
            // A matrix may forbid the pairs with all heavy points.
            if (isMatrix() || masses_[node] >= heavy_[side])
                candidates_[side].push_back(node);
            noteIfShort(node);
        }
        while (!short_.empty())
            addPairs(short_.extract(short_.begin()).value().second);
        return std::move(flows_);
    }

private:
    [[nodiscard]] bool isMatrix() const { return !cost_.withoutSpares().hasPoints(); }
    [[nodiscard]] std::span<const Index> flowsAt(Index node) const
    {
        return {incident_.begin() + starts_[node], incident_.begin() + starts_[node + 1]};
    }
    [[nodiscard]] Index otherEnd(Index flow, Index node) const
    {
        return node < rows_ ? rows_ + flows_[flow].target : flows_[flow].source;
    }
    [[nodiscard]] double roomAt(Index node) const { return std::max(0.0, lack_[node] + allowed_[node]); }

    /// Each connected part of the plan, breadth first from its heaviest point.
    [[nodiscard]] std::vector<Index> outwardFromHeaviest() const
    {
        std::vector<Index> order;
        order.reserve(masses_.size());
        std::vector<std::uint8_t> visits(masses_.size());
        const auto walk = [&](Index root, std::size_t first) {
            order.resize(first);
            order.push_back(root);
            const int visit = ++visits[root];
            for (std::size_t k = first; k < order.size(); ++k) {
                for (const Index flow : flowsAt(order[k])) {
                    if (const Index other = otherEnd(flow, order[k]); visits[other] < visit) {
                        ++visits[other];
                        order.push_back(other);
                    }
                }
            }
        };
        for (Index node = 0; node < masses_.size(); ++node) {
            if (visits[node] > 0)
                continue;
            const std::size_t first = order.size();
            walk(node, first);
            walk(std::ranges::max(std::span(order).subspan(first), {}, [&](Index k) { return masses_[k]; }),
                 first);
        }
        return order;
    }

    /// Scales the flows to the points that are not done, so that they carry what this one lacks.
    void fitOpenFlows(Index node, const std::vector<bool>& done)
    {
        const auto isOpen = [&](Index flow) { return !done[otherEnd(flow, node)]; };
        double open = 0;
        for (const Index flow : flowsAt(node))
            open += isOpen(flow) ? flows_[flow].mass : 0;
        const double wanted = std::abs(lack_[node] - open) <= allowed_[node] / 1000 ? open : lack_[node];
        for (const Index flow : flowsAt(node) | std::views::filter(isOpen)) {
            const Index other = otherEnd(flow, node);
            double& mass = flows_[flow].mass;
            mass = std::clamp(wanted == open ? mass : mass / open * wanted, 0.0, roomAt(other));
            lack_[node] -= mass;
            lack_[other] -= mass;
        }
    }

    void noteIfShort(Index node)
    {
        if (lack_[node] > allowed_[node])
            short_.emplace(masses_[node], node);
    }

    /// New pairs for what the point's own could not carry.
    void addPairs(Index node)
    {
        const Index side = node < rows_ ? 1 : 0; // of its partners
        const auto pairWith = [&](Index other, double mass) {
            return Flow{std::min(node, other), std::max(node, other) - rows_, mass};
        };
        const auto costTo = [&](Index other) {
            return cost_.at(pairWith(other, 0).source, pairWith(other, 0).target);
        };
        while (lack_[node] > allowed_[node]) {
            const double enough = std::min(lack_[node], heavy_[side] * massTolerance / 4);
            const auto priceOf = [&](Index other) {
                return roomAt(other) >= enough ? costTo(other) : HUGE_VAL;
            };
            Index partner = isMatrix() ? std::ranges::min(candidates_[side], {}, priceOf)
                                       : cheaperNeighbor(candidates_[side], node, priceOf);
            if (priceOf(partner) == HUGE_VAL) {
                partner = std::ranges::max(candidates_[side], {}, [&](Index other) {
                    return costTo(other) < HUGE_VAL ? masses_[other] : 0;
                });
                makeRoom(partner, node);
                if (priceOf(partner) == HUGE_VAL)
                    return;
            }
            const double mass = std::min(lack_[node], roomAt(partner));
            flows_.push_back(pairWith(partner, mass));
            lack_[node] -= mass;
            lack_[partner] -= mass;
        }
    }

    /// Takes what the node lacks from the partner's flows to heavier points, whose turn is still to come.
    void makeRoom(Index partner, Index node)
    {
        double wanted = lack_[node];
        for (const Index flow : flowsAt(partner)) {
            const Index other = otherEnd(flow, partner);
            const double taken = masses_[other] > masses_[node] ? std::min(wanted, flows_[flow].mass) : 0;
            if (taken == 0)
                continue;
            flows_[flow].mass -= taken;
            wanted -= taken;
            lack_[partner] += taken;
            lack_[other] += taken;
            noteIfShort(other);
        }
    }

    /// Of the first candidates with a finite price on either side of the node's partner. Points are in
    /// spatial order.
    template <class PriceOf>
    [[nodiscard]] Index cheaperNeighbor(const std::vector<Index>& candidates, Index node,
                                        const PriceOf& priceOf) const
    {
        const auto isFinite = [&](Index other) { return priceOf(other) < HUGE_VAL; };
        const auto split = std::ranges::lower_bound(
            candidates, flowsAt(node).empty() ? 0 : otherEnd(flowsAt(node).front(), node));
        const auto after = std::find_if(split, candidates.end(), isFinite);
        const auto before = std::find_if(std::make_reverse_iterator(split), candidates.rend(), isFinite);
        return std::ranges::min(after == candidates.end() ? candidates.back() : *after,
                                before == candidates.rend() ? candidates.front() : *before, {}, priceOf);
    }

    const Cost& cost_;
    Index rows_;
    Vector masses_;
    std::array<double, 2> heavy_; ///< half the mean of each side
    Vector lack_;                 ///< the mass, less the flows that are final
    Vector allowed_;              ///< half the tolerance
    std::vector<Flow> flows_;
    std::vector<Index> starts_; ///< of each node's flows in `incident_`, which has none of the new pairs
    std::vector<Index> incident_;
    std::array<std::vector<Index>, 2> candidates_; ///< for new pairs, on each side
    std::set<std::pair<double, Index>> short_;     ///< the points that need new pairs, lightest first
};

} // namespace

CouplingPtr withLightPointsMatched(const Coupling& plan, const Vector& a, const Vector& b,
                                   const CostPtr& cost)
{
    return std::make_shared<SparseCoupling>(MassCorrection(plan, a, b, *cost).corrected(), cost);
}

} // namespace otlab
