#include "costs/farthest_pair.h"

#include "kernels/parallel.h"
#include "problem/spatial_order.h"

namespace otlab {

namespace {

struct Box {
    template <class Points>
    explicit Box(const Points& points) : low(points.colwise().minCoeff()), high(points.colwise().maxCoeff())
    {
    }

    Vector low;
    Vector high;
};

/// No cost between two boxes exceeds this.
double ceilingOf(const kernels::Formula& formula, const double* low, const double* high, const Box& other)
{
    double sum = 0;
    double fromOpposite = 0;
    for (Index k = 0; k < other.low.size(); ++k) {
        double step = std::max(high[k] - other.low[k], other.high[k] - low[k]);
        if (const double period = formula.periodOf(k); period > 0)
            step = std::min(
                {step, period / 2, period - std::max(low[k] - other.high[k], other.low[k] - high[k])});
        sum += formula.cityblock ? step : step * step;
        const double gap = std::max({0.0, low[k] + other.low[k], -high[k] - other.high[k]});
        fromOpposite += gap * gap;
    }
    // For unit vectors, |p - q|^2 = 4 - |p + q|^2.
    return FormulaCost::ofSum(formula, formula.radius > 0 ? std::min(sum, 4 - fromOpposite + 1e-15) : sum);
}

Index farthestFrom(const double* point, const Table& others, const GroundCost& ground)
{
    Index farthest = 0;
    double largest = -1;
    for (Index i = 0; i < others.rows(); ++i) {
        const double value = ground.between(point, &others(i, 0), others.cols());
        if (value > largest) {
            largest = value;
            farthest = i;
        }
    }
    return farthest;
}

/// The points that may be more than `known` from one of the others.
std::vector<Index> contenders(const Table& points, const Table& others, const GroundCost& ground,
                              double known)
{
    const Box box(others);
    const auto formula = ground.formula();
    std::vector<Index> result;
    for (Index i = 0; i < points.rows(); ++i) {
        if (!formula || ceilingOf(*formula, &points(i, 0), &points(i, 0), box) > known)
            result.push_back(i);
    }
    return result;
}

/// Points in spatial order, with a box around each aligned run of 16, 32, 64, ... of them.
struct Tree {
    static constexpr Index leafPoints = 16;

    Tree(const Table& all, std::vector<Index> kept)
    {
        sortSpatially(all, kept);
        points = all(kept, Eigen::indexing::all);
        for (Index each = leafPoints; levels.empty() || levels.back().size() > 1; each *= 2) {
            std::vector<Box>& boxes = levels.emplace_back();
            for (Index first = 0; first < points.rows(); first += each)
                boxes.emplace_back(points.middleRows(first, std::min(each, points.rows() - first)));
        }
    }

    Table points;
    std::vector<std::vector<Box>> levels;
};

/// Splits pairs of boxes for as long as they may hold a larger cost than is known.
void searchBoxes(const Tree& from, const Tree& to, const kernels::Formula& formula, double& known)
{
    struct Node {
        Index level;
        Index place;
    };
    std::vector<std::pair<Node, Node>> pending{
        {{std::ssize(from.levels) - 1, 0}, {std::ssize(to.levels) - 1, 0}}};
    for (Index turn = 0; !pending.empty(); ++turn) {
        kernels::checkDeadline(turn);
        const auto [p, q] = pending.back();
        pending.pop_back();
        if (p.place >= std::ssize(from.levels[p.level]) || q.place >= std::ssize(to.levels[q.level]))
            continue;
        const Box& box = from.levels[p.level][p.place];
        if (ceilingOf(formula, box.low.data(), box.high.data(), to.levels[q.level][q.place]) <= known)
            continue;
        if (p.level + q.level > 0) {
            for (const Index half : {0, 1})
                pending.push_back(p.level >= q.level ? std::pair(Node{p.level - 1, 2 * p.place + half}, q)
                                                     : std::pair(p, Node{q.level - 1, 2 * q.place + half}));
            continue;
        }
        const auto end = [](const Tree& tree, Index leaf) {
            return std::min((leaf + 1) * Tree::leafPoints, tree.points.rows());
        };
        for (Index i = p.place * Tree::leafPoints; i < end(from, p.place); ++i) {
            for (Index j = q.place * Tree::leafPoints; j < end(to, q.place); ++j)
                known = std::max(known, FormulaCost::evaluate(formula, &from.points(i, 0), &to.points(j, 0),
                                                              to.points.cols()));
        }
    }
}

double scanAll(const Cost& cost)
{
    return std::ranges::max(kernels::mapParts(cost.rows(), cost.entries(), [&](kernels::Part part) {
        Vector scratch;
        double largest = 0;
        for (Index i = part.begin; i < part.end; ++i) {
            kernels::checkDeadline();
            largest = std::max(largest, cost.row(i, scratch).maxCoeff());
        }
        return largest;
    }));
}

} // namespace

double largestCost(const CostSource& costs, const Cost* whole)
{
    const auto& [problem, ground, from, to] = costs;
    const Index j = farthestFrom(&from(0, 0), to, *ground);
    const Index i = farthestFrom(&to(j, 0), from, *ground);
    double known = ground->between(&from(i, 0), &to(farthestFrom(&from(i, 0), to, *ground), 0), from.cols());
    const auto sources = contenders(from, to, *ground, known);
    const auto targets = contenders(to, from, *ground, known);
    if (sources.empty() || targets.empty())
        return known;
    try {
        kernels::checkDeadline();
        const auto formula = ground->formula();
        const double pairs = double(sources.size()) * double(targets.size());
        if (whole && from.cols() > 4 && pairs > 0.9 * whole->entries())
            return std::max(known, scanAll(*whole));
        if (!formula || from.cols() > 4 || pairs < 1e6)
            return std::max(known, scanAll(*costs.between(sources, targets)));
        searchBoxes(Tree(from, sources), Tree(to, targets), *formula, known);
        return known;
    } catch (const kernels::Interrupted&) {
        return known;
    }
}

} // namespace otlab
