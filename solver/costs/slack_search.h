#pragma once

#include "costs/cost.h"
#include "kernels/parallel.h"
#include "kernels/search.h"

namespace otlab {

/// Finds the small slacks C_ij - g_j of a row without looking at most of its columns. Pricing,
/// lower bounds, sparse plans and the active set are all this one question.
class SlackSearch {
public:
    /// The cost must outlive the search.
    SlackSearch(const Cost& cost, const Vector& g);
    SlackSearch(const SlackSearch&) = delete;
    SlackSearch& operator=(const SlackSearch&) = delete;
    ~SlackSearch() = default;

    /// See kernels::searchRow. Padding columns have an infinite slack.
    double row(Index i, kernels::Reach reach, kernels::TileRow& out) const
    {
        kernels::checkDeadline(i);
        return withoutSpares_ ? rowWithSpares(i, reach, out)
                              : kernels::searchRow(cost_.view(), levels_, g_.data(), i, reach, out);
    }

    /// For a Reach that needs only some of the ties.
    [[nodiscard]] double tieScale() const { return tieScale_; }

private:
    struct Planes {
        Eigen::ArrayXXd slope;
        Vector offset;
    };

    [[nodiscard]] Planes planesUnder(const Boxes& boxes) const;
    double rowWithSpares(Index i, kernels::Reach reach, kernels::TileRow& out) const;

    const Cost& cost_;
    kernels::Buffer g_;
    double tieScale_;
    std::unique_ptr<const SlackSearch> withoutSpares_;
    std::vector<Planes> planes_;
    std::vector<kernels::BoxLevel> levels_;
};

/// Calls body(i, scratch) for every row, in parallel.
template <class Body>
void forRows(const Cost& cost, const Body& body)
{
    kernels::forParts(cost.rows(), kernels::partsFor(cost.searchWork()), [&](kernels::Part part) {
        kernels::TileRow scratch(cost.cols());
        for (Index i = part.begin; i < part.end; ++i)
            body(i, scratch);
    });
}

/// f_i = min_j (C_ij - g_j): the largest f that is feasible together with g.
Vector cTransform(const Cost& cost, const Vector& g);
/// The same for the columns: min_i (C_ij - f_i). A matrix is not transposed for it.
Vector cTransformOfColumns(const Cost& cost, const Vector& f);

/// The least of `count` rows, entry by entry. `lower(k, least, scratch)` takes the k-th into `least`.
template <class Lower>
Vector leastOfRows(Index count, const Cost& cost, const Lower& lower)
{
    auto parts = kernels::mapParts(count, cost.entries(), [&](kernels::Part part) {
        Vector least = Vector::Constant(cost.cols(), HUGE_VAL);
        Vector scratch;
        for (Index k = part.begin; k < part.end; ++k) {
            kernels::checkDeadline(k);
            lower(k, least, scratch);
        }
        return least;
    });
    for (const Vector& least : parts)
        parts.front() = parts.front().min(least);
    return std::move(parts.front());
}

} // namespace otlab
