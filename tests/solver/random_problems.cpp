#include "random_problems.h"

#include <cmath>

namespace otlab::testing {

double RandomProblems::share()
{
    return std::ldexp(double(engine_() >> 11U), -53);
}

QString RandomProblems::trait(std::initializer_list<const char*> names)
{
    traits << anyOf(names);
    return traits.back();
}

Index RandomProblems::size()
{
    // A tile, a sorted run, a box, one level of the simplex, and the first boxes.
    return oneIn(2) ? 1 + below(14) : anyOf({8, 8, 32, 32, 64, 100, 100, 128, 256}) - 1 + below(3);
}

std::vector<double> RandomProblems::weights(Index count)
{
    const QString style =
        trait({"equal", "equal", "uneven", "uneven", "whole", "zeros", "tails", "tiny", "huge"});
    isExtreme = isExtreme || style == "tiny" || style == "huge" || style == "tails";
    const double odd = anyOf({1e9, 1e12, 1e15, 1e18, 1e30});
    const Index rarity = anyOf({Index(3), count});
    const double center = share();
    std::vector<double> weights(count, 1);
    for (Index i = 0; i < count && style != "equal"; ++i) {
        weights[i] = style == "uneven" ? share() : double(1 + below(9));
        if (style == "tails")
            weights[i] = std::exp(-300 * std::pow(double(i) / double(count) - center, 2));
        else if (oneIn(rarity))
            weights[i] = style == "zeros"  ? 0
                         : style == "tiny" ? share() / odd
                         : style == "huge" ? odd
                                           : weights[i];
    }
    weights[below(count)] += std::ranges::max(weights) == 0 ? 1 : 0;
    return weights;
}

std::vector<double> RandomProblems::positions(const QString& layout, Index count, Index dimension)
{
    std::vector<double> positions(count * dimension);
    for (Index k = 0; k < std::ssize(positions); ++k) {
        positions[k] = layout == "ties"       ? double(1 + below(4))
                       : layout == "seam"     ? (share() + share() - 1) / 4
                       : layout == "clusters" ? double(k / dimension % 2) * 3 + share() / 100
                                              : 8 * share() - 4;
        if (layout == "duplicates" && k >= 5 * dimension)
            positions[k] = positions[k - 5 * dimension];
    }
    return positions;
}

void RandomProblems::placePoints(Problem& problem, Index dimension)
{
    const bool onEarth = problem.metric == Metric::GreatCircle;
    const bool isNorm = !onEarth && problem.metric != Metric::Cosine;
    const QString layout = trait({"spread", "ties", "seam", "clusters", "duplicates", "same", "grid"});
    dimension = onEarth ? 2 : dimension > 0 ? dimension : anyOf({1, 1, 2, 2, 2, 3, 4, 5, 8, 9});
    const double unit = isNorm ? anyOf({1.0, 1.0, 0x1p-20, 0x1p20}) : onEarth ? 15 : 1;
    for (Measure* measure : {&problem.source, &problem.target}) {
        const Index count = measure->size();
        if (layout == "grid" && isNorm && unit == 1) {
            Index rows = Index(std::sqrt(count));
            while (count % rows != 0)
                --rows;
            *measure = Measure::grid(measure->weights, rows, count / rows);
            continue;
        }
        std::vector<double> places = positions(layout, count, dimension);
        for (Index k = 0; k < std::ssize(places); ++k)
            places[k] = unit * places[k] + (onEarth && k % 2 == 1 ? 180 : 0); // about the date line
        if (layout == "same" && measure == &problem.target)
            std::copy_n(problem.source.positions.begin(),
                        std::min(places.size(), problem.source.positions.size()), places.begin());
        *measure = Measure::points(places, dimension, measure->weights);
    }
    if (isNorm && (layout == "seam" || oneIn(6)))
        problem.set("period", toText(4 * unit) + (problem.source.dimension == 2 && oneIn(2) ? ",0" : ""));
    if (problem.metric != Metric::SquaredEuclidean && problem.metric != Metric::Cosine && oneIn(2))
        problem.set("power", anyOf({0.5, 1.5, 2.0, 3.0}));
    isExtreme = isExtreme || layout == "clusters";
    traits << QString("%1 axes, unit %2").arg(problem.source.dimension).arg(unit);
}

std::shared_ptr<const CostMatrix> RandomProblems::matrix(Index rows, Index cols)
{
    const QString style = trait({"random", "few values", "smooth", "negative"});
    const QString closed = trait({"open", "open", "some inf", "most inf", "some huge", "most huge"});
    const double high = closed.endsWith("inf") ? HUGE_VAL : anyOf({1e9, 1e12, 1e20, 1e30});
    const double closedShare = closed == "open" ? 0 : closed.startsWith("some") ? 0.3 : 0.8;
    isExtreme = isExtreme || closed.endsWith("huge");
    const std::vector<double> p = positions("spread", rows, 1);
    const std::vector<double> q = positions("spread", cols, 1);
    CostMatrix costs{rows, cols};
    for (Index k = 0; k < rows * cols; ++k) {
        const double cost = style == "few values" ? double(below(4))
                            : style == "smooth"   ? std::pow(p[k / cols] - q[k % cols], 2)
                                                  : share() - (style == "negative" ? 0.7 : 0);
        costs.values.push_back(share() < closedShare ? high : cost);
    }
    traits << QString("closed at %1").arg(high);
    return std::make_shared<CostMatrix>(std::move(costs));
}

void RandomProblems::setKind(Problem& problem, Kind kind)
{
    problem.kind = kind;
    problem.absolute = problem.costs && oneIn(2);
    if (kind == Kind::Quadratic)
        problem.nu = anyOf({1e-3, 0.1, 1.0, 100.0});
    if (kind == Kind::Unbalanced) {
        problem.sourcePenalty = problem.targetPenalty = anyOf({1e-4, 1e-2, 1.0, 1.0, 1e3});
        if (oneIn(2))
            (oneIn(2) ? problem.sourcePenalty : problem.targetPenalty) = anyOf({1e-3, 10.0, HUGE_VAL});
    }
    if (kind == Kind::Partial) {
        const double most = std::min(problem.source.total(), problem.target.total());
        problem.set("moved", anyOf<std::string>({"all", "all", "60%", "0.1%", toText(std::min(most, 7.5))}));
    }
    for (const auto& [name, value] : problem.settings())
        traits << QString::fromStdString(name + "=" + toText(value));
    traits << (problem.absolute ? "absolute" : "relative");
}

Problem RandomProblems::problem(Kind kind, std::optional<Metric> metric, Index rows, Index cols,
                                Index dimension)
{
    traits << QString("%1, %2, %3 x %4")
                  .arg(name(kind).data(), metric ? name(*metric).data() : "matrix")
                  .arg(rows)
                  .arg(cols);
    Problem problem{Measure::histogram(weights(rows)), Measure::histogram(weights(cols))};
    if (rows == cols && oneIn(4)) {
        problem.target.weights = problem.source.weights;
        traits << "same weights";
    }
    if (metric) {
        problem.metric = *metric;
        placePoints(problem, dimension);
    } else {
        problem.costs = matrix(rows, cols);
    }
    setKind(problem, kind);
    return problem;
}

BarycenterProblem RandomProblems::barycenter()
{
    const Index count = std::min<Index>(size(), 101);
    const Metric metric = anyOf({Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock});
    const Problem pair = problem(Kind::Plain, metric, count, count, anyOf({1, 1, 2}));
    BarycenterProblem result{.metric = metric, .parameters = pair.parameters};
    for (Index k = 2 + below(3); k > 0; --k) {
        result.measures.emplace_back(pair.source).weights = weights(count);
        result.weights.push_back(double(k == 1 ? 1 : below(4)));
    }
    return result;
}

Problem RandomProblems::changed(Problem problem)
{
    const QString change = trait({"warm: one point", "warm: weights", "warm: reversed", "warm: larger"});
    Measure& measure = oneIn(2) ? problem.source : problem.target;
    measure.layout = Measure::Layout::Points;
    if (change.endsWith("point"))
        measure.positions[0] /= 2;
    if (change.endsWith("reversed"))
        std::ranges::reverse(measure.weights);
    for (double& weight : measure.weights)
        weight *= change.endsWith("weights") ? 1 + share() : 1;
    for (double& position : measure.positions)
        position *= change.endsWith("larger") && problem.metric != Metric::GreatCircle ? 1000 : 1;
    if (problem.costs && change.endsWith("larger"))
        problem.costs = RandomProblems(unsigned(engine_())).matrix(problem.costs->rows, problem.costs->cols);
    return problem;
}

} // namespace otlab::testing
