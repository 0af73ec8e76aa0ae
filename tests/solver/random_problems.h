#pragma once

#include "otlab/barycenter.h"

#include <QStringList>
#include <random>

namespace otlab::testing {

/// Draws awkward problems, the same for a seed with every standard library.
class RandomProblems {
public:
    explicit RandomProblems(unsigned seed) : engine_(seed) {}

    /// The problem has a cost matrix unless it is given a metric. Without a dimension, any is drawn.
    Problem problem(Kind kind, std::optional<Metric> metric, Index rows, Index cols, Index dimension = 0);
    BarycenterProblem barycenter();
    /// Another of the same size, close to it or far.
    Problem changed(Problem problem);
    /// Small, or on either side of a size at which the solver changes its ways.
    Index size();

    Index below(Index count) { return Index(engine_() % std::uint64_t(count)); }
    bool oneIn(Index count) { return below(count) == 0; }
    template <class Item>
    Item anyOf(std::initializer_list<Item> items)
    {
        return items.begin()[below(std::ssize(items))];
    }

    QStringList traits; ///< what was drawn, for a failure's message
    /// The masses, or the costs and the weights, span so many digits that rounding may keep a proof from
    /// closing.
    bool isExtreme = false;

private:
    double share();
    /// One of the names, which joins the traits.
    QString trait(std::initializer_list<const char*> names);
    std::vector<double> weights(Index count);
    std::vector<double> positions(const QString& layout, Index count, Index dimension);
    void placePoints(Problem& problem, Index dimension);
    std::shared_ptr<const CostMatrix> matrix(Index rows, Index cols);
    void setKind(Problem& problem, Kind kind);

    std::mt19937_64 engine_;
};

} // namespace otlab::testing
