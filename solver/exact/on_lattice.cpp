#include "costs/slack_search.h"
#include "exact/exact.h"
#include "exact/lattice_tree.h"

namespace otlab {

namespace {

using Edge = LatticeTree::Edge;

struct LatticeLevel {
    Lattice lattice;
    Units excess;
    Index halvedAxis = 0; ///< the one along which the next coarser level merges pairs of nodes

    /// The node of the next coarser level.
    [[nodiscard]] std::int32_t merged(Index node) const
    {
        const Index stride = lattice.stride(halvedAxis);
        const Index extent = lattice.extent(halvedAxis);
        const Index line = node / stride % extent;
        return static_cast<std::int32_t>((node / stride / extent * ((extent + 1) / 2) + line / 2) * stride +
                                         node % stride);
    }
};

LatticeLevel halved(LatticeLevel& fine)
{
    const auto& lines = fine.lattice.lines;
    fine.halvedAxis = std::ranges::max_element(lines, {}, &std::vector<double>::size) - lines.begin();
    LatticeLevel coarse{fine.lattice};
    std::vector<double>& kept = coarse.lattice.lines[fine.halvedAxis];
    for (std::size_t k = 0; k < kept.size(); k += 2)
        kept[k / 2] = kept[k];
    kept.resize((kept.size() + 1) / 2);
    coarse.excess.resize(coarse.lattice.size());
    for (Index node = 0; node < std::ssize(fine.excess); ++node)
        coarse.excess[fine.merged(node)] += fine.excess[node];
    return coarse;
}

/// Joins the two halves of each node, and keeps one edge for each of the coarse tree's.
std::vector<Edge> refinedEdges(std::vector<Edge> edges, const LatticeLevel& fine)
{
    const auto stride = static_cast<std::int32_t>(fine.lattice.stride(fine.halvedAxis));
    std::vector<std::int32_t> firstHalf(edges.size() + 1, -1);
    std::vector<Edge> halves;
    for (std::int32_t node = 0; node < std::ssize(fine.excess); ++node) {
        std::int32_t& first = firstHalf[fine.merged(node)];
        if (first < 0)
            first = node;
        else
            halves.push_back({first, node});
    }
    const auto lineOf = [&](Index node) { return node / stride % fine.lattice.extent(fine.halvedAxis); };
    for (Edge& edge : edges) {
        edge = {firstHalf[std::min(edge[0], edge[1])], firstHalf[std::max(edge[0], edge[1])]};
        edge[0] += lineOf(edge[0]) == lineOf(edge[1]) ? 0 : stride;
    }
    edges.insert(edges.end(), halves.begin(), halves.end());
    return edges;
}

/// City-block transport as a flow between neighbors, from coarse to fine.
class ExactOnLattice final : public Method {
public:
    explicit ExactOnLattice(const Instance& instance)
        : instance_(instance), placement_(*instance.cost->placement()), supply_(toUnits(instance.a)),
          demand_(toUnits(instance.b))
    {
        Units excess(placement_.lattice->size());
        for (Index i = 0; i < instance.rows(); ++i)
            excess[(*placement_.sources)[i]] += supply_[i];
        for (Index j = 0; j < instance.cols(); ++j)
            excess[(*placement_.targets)[j]] -= demand_[j];
        levels_.push_back({*placement_.lattice, std::move(excess)});
        while (levels_.back().excess.size() > 1)
            levels_.push_back(halved(levels_.back()));
        level_ = levels_.size() - 1;
    }

    void step(Index /*k*/, Meter& meter) override
    {
        constexpr std::size_t levelsShown = 3;
        do {
            if (level_ > 0)
                edges_ = refinedEdges(std::move(edges_), levels_[--level_]);
            const LatticeLevel& level = levels_[level_];
            LatticeTree tree(level.lattice, level.excess, edges_);
            while (const Index pivots = tree.pivotRound()) {
                meter.countInner();
                meter.charge(30.0 * double(level.excess.size()) + 3000.0 * double(pivots));
            }
            edges_ = tree.edges();
            heights_ = tree.heights();
        } while (level_ >= levelsShown);
    }

    [[nodiscard]] Iterate iterate() const override
    {
        std::vector<Edge> edges = edges_;
        std::vector<std::int32_t> targets = *placement_.targets;
        for (std::size_t level = 0; level < level_; ++level) {
            edges = refinedEdges(std::move(edges), levels_[level_ - 1 - level]);
            for (std::int32_t& node : targets)
                node = levels_[level].merged(node);
        }
        std::vector<Flow> flows;
        const LatticeTree tree(levels_.front().lattice, levels_.front().excess, edges);
        for (const auto& [i, j, units] : tree.matching(placement_, supply_, demand_))
            flows.push_back({i, j, double(units) / unitsPerMass});
        Vector g = -heights_(targets);
        Vector f = cTransform(*instance_.cost, g);
        return {std::make_shared<SparseCoupling>(withoutCrumbs(std::move(flows), instance_.a, instance_.b),
                                                 instance_.cost),
                std::move(f), std::move(g), true};
    }

    [[nodiscard]] bool finished() const override { return level_ == 0; }

private:
    const Instance& instance_;
    const Placement& placement_;
    Units supply_;
    Units demand_;
    std::vector<LatticeLevel> levels_; ///< from the finest to a single node
    std::size_t level_ = 0;            ///< the last that was solved
    std::vector<Edge> edges_;
    Vector heights_;
};

} // namespace

std::unique_ptr<Method> makeExactOnLattice(const Instance& instance)
{
    return std::make_unique<ExactOnLattice>(instance);
}

} // namespace otlab
