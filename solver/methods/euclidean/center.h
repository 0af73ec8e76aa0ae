#pragma once

#include "plan/coupling.h"

#include <span>

namespace otlab {

/// A matrix that is a few entries plus a few outer products. Every center of a Euclidean method is one: a
/// sum of sparse plans, of the first plan a b', and of the corrections that rounding adds.
class Center {
public:
    Center() = default;
    /// By source, and then by target.
    explicit Center(std::vector<Flow> entries) : entries_(std::move(entries)) {}
    static Center outer(Vector rows, Vector cols);

    /// Parts that have faded far below the rounding of any mass are dropped.
    friend Center operator+(const Center& x, const Center& y);
    friend Center operator*(double factor, Center x);
    friend Center operator-(const Center& x, const Center& y) { return x + -1.0 * y; }

    [[nodiscard]] double squaredNorm() const;

    [[nodiscard]] std::span<const Flow> entriesOf(Index i) const;
    /// What the products add to an entry, and the least and the most that they can add in a row.
    [[nodiscard]] double productsAt(Index i, Index j) const;
    [[nodiscard]] std::pair<double, double> productsRange(Index i) const;

private:
    /// Neither has a negative number.
    struct Product {
        Vector rows;
        Vector cols;
        double largestRow;
        double largestCol;
    };
    struct Term {
        double weight;
        std::shared_ptr<const Product> product;
    };

    std::vector<Flow> entries_;
    std::vector<Term> terms_;
};

inline bool precedes(const Flow& first, const Flow& second)
{
    return std::pair(first.source, first.target) < std::pair(second.source, second.target);
}

} // namespace otlab
