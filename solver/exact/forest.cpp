#include "exact/forest.h"

#include <algorithm>
#include <utility>

namespace otlab {

namespace {
/// In penalties: a resting point has exp(-40) of its mass. The gap between the two keeps it from flickering.
constexpr double restingPotential = 40;
constexpr double highestAwake = 50;
} // namespace

Forest::Forest(const Instance& instance, const std::vector<Flow>& flows, Meter& meter)
    : instance_(instance), rows_(instance.rows()), logMasses_(rows_ + instance.cols()),
      potentials_(Vector::Constant(logMasses_.size(), NAN)), incident_(logMasses_.size())
{
    logMasses_ << logOf(instance.a), logOf(instance.b);
    for (const auto& [i, j, mass] : flows)
        link(i, rows_ + j, instance.cost->at(i, j), mass);
    for (Index node = 0; node < potentials_.size(); ++node) {
        if (std::isnan(potentials_[node]))
            settle(node, meter);
    }
}

void Forest::link(Index source, Index target, double cost, double flow)
{
    if (freeEdges_.empty()) {
        freeEdges_.push_back(std::ssize(edges_));
        edges_.emplace_back();
    }
    const Index edge = freeEdges_.back();
    freeEdges_.pop_back();
    edges_[edge] = {source ^ target, cost, flow};
    incident_[source].push_back(edge);
    incident_[target].push_back(edge);
}

void Forest::cut(Index node, Index edge)
{
    std::erase(incident_[node], edge);
    std::erase(incident_[node ^ edges_[edge].ends], edge);
    freeEdges_.push_back(edge);
}

void Forest::walk(Index root)
{
    visits_.assign(1, {root, -1, -1});
    for (Index k = 0; k < std::ssize(visits_); ++k) {
        const Visit visit = visits_[k];
        for (const Index edge : incident_[visit.node]) {
            if (edge != visit.edge)
                visits_.push_back({visit.node ^ edges_[edge].ends, k, edge});
        }
    }
}

Vector Forest::solveWalked()
{
    const Index size = std::ssize(visits_);
    Vector potentials(size);
    Vector logs(size);
    Vector isSource(size);
    std::array<double, 2> largest{-HUGE_VAL, -HUGE_VAL};
    for (Index k = 0; k < size; ++k) {
        const auto [node, parent, edge] = visits_[k];
        const bool source = node < rows_;
        potentials[k] = k == 0 ? 0 : edges_[edge].cost - potentials[parent];
        logs[k] = logMasses_[node] - potentials[k] / (source ? instance_.l1 : instance_.l2);
        isSource[k] = source ? 1 : 0;
        largest[source ? 0 : 1] = std::max(largest[source ? 0 : 1], logs[k]);
    }
    const auto bySide = [&](double ofSources, double ofTargets) {
        return isSource * ofSources + (1 - isSource) * ofTargets;
    };
    Vector masses = expOf(logs - bySide(largest[0], largest[1]));
    const double sent = (masses * isSource).sum();
    const double received = (masses * (1 - isSource)).sum();
    const double logSent = largest[0] + std::log(sent);
    const double shift = balancingShift(instance_, logSent, largest[1] + std::log(received));
    const double total = std::exp(std::min(logSent - shift / instance_.l1, 600.0));
    potentials += bySide(shift, -shift);
    masses *= bySide(total / sent, total / received);

    // Flows are summed toward the heaviest point, so that no light one is left with the others' rounding.
    std::vector<Index> path{std::ranges::max_element(masses) - masses.begin()};
    while (path.back() > 0)
        path.push_back(visits_[path.back()].parent);
    auto onPath = path.begin();
    for (Index k = size - 1; k >= 0; --k) {
        potentials_[visits_[k].node] = potentials[k];
        if (k == *onPath)
            ++onPath;
        else
            masses[visits_[k].parent] -= masses[k];
    }
    double flow = masses[0];
    for (auto k = path.rbegin() + 1; k != path.rend(); ++k)
        flow = std::exchange(masses[*k], flow) - flow;
    // Within the noise of these sums, a flow is zero and not negative.
    return (masses > -2e-16 * total).select(masses.max(0), masses);
}

void Forest::settle(Index root, Meter& meter)
{
    for (std::vector<Index> pending{root}; !pending.empty();) {
        walk(pending.back());
        pending.pop_back();
        if (visits_.size() == 1) {
            potentials_[visits_[0].node] = restingPotential * penaltyOf(visits_[0].node);
            continue;
        }
        const Vector optimal = solveWalked();
        meter.charge(60.0 * double(visits_.size()));

        double share = 1;
        Index emptied = 0;
        for (Index k = 1; k < optimal.size(); ++k) {
            const double flow = edges_[visits_[k].edge].flow;
            // No point may be left alone: its potential would be infinite.
            if (optimal[k] < 0 && flow / (flow - optimal[k]) < share &&
                incident_[visits_[k].node].size() > 1 &&
                incident_[visits_[visits_[k].parent].node].size() > 1) {
                share = flow / (flow - optimal[k]);
                emptied = k;
            }
        }
        for (Index k = 1; k < optimal.size(); ++k) {
            double& flow = edges_[visits_[k].edge].flow;
            flow = std::max(0.0, emptied > 0 ? flow + share * (optimal[k] - flow) : optimal[k]);
        }
        if (emptied > 0) {
            const Visit& visit = visits_[emptied];
            pending.insert(pending.end(), {visit.node, visits_[visit.parent].node});
            cut(visit.node, visit.edge);
        } else {
            restLightPoints(pending);
        }
    }
}

void Forest::restLightPoints(std::vector<Index>& pending)
{
    const auto isLight = [&](Index node) { return potentials_[node] > highestAwake * penaltyOf(node); };
    for (const Visit& visit : visits_) {
        if (!isLight(visit.node))
            continue;
        for (const Index edge : std::vector(incident_[visit.node])) {
            const Index other = visit.node ^ edges_[edge].ends;
            // A point that would be left alone, and is not light itself, may need even this much.
            if (isLight(other) || incident_[other].size() > 1) {
                cut(visit.node, edge);
                pending.push_back(other);
            }
        }
        if (incident_[visit.node].empty())
            pending.push_back(visit.node);
    }
}

void Forest::enter(const Arc& arc, Meter& meter)
{
    const Index target = rows_ + arc.target;
    walk(arc.source);
    const auto found = std::ranges::find(visits_, target, &Visit::node);
    double flow = 0;
    if (found != visits_.end()) {
        // It closes a cycle. From the target back to the source, edges lose and gain in turn.
        std::vector<Visit> path{*found};
        while (path.back().parent > 0)
            path.push_back(visits_[path.back().parent]);
        std::size_t leaving = 0;
        for (std::size_t k = 2; k < path.size(); k += 2)
            leaving = edges_[path[k].edge].flow < edges_[path[leaving].edge].flow ? k : leaving;
        flow = edges_[path[leaving].edge].flow;
        for (std::size_t k = 0; k < path.size(); ++k)
            edges_[path[k].edge].flow += k % 2 == 0 ? -flow : flow;
        cut(path[leaving].node, path[leaving].edge);
    }
    link(arc.source, target, arc.cost, flow);
    settle(arc.source, meter);
}

std::vector<Flow> Forest::flows() const
{
    std::vector<Flow> flows;
    for (Index i = 0; i < rows_; ++i) {
        for (const Index edge : incident_[i])
            flows.push_back({i, (i ^ edges_[edge].ends) - rows_, edges_[edge].flow});
    }
    return flows;
}

} // namespace otlab
