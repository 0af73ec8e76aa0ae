#include "methods/euclidean/center.h"

#include <algorithm>

namespace otlab {

namespace {
constexpr double faded = 1e-24;
} // namespace

Center Center::outer(Vector rows, Vector cols)
{
    const double largestRow = rows.maxCoeff();
    const double largestCol = cols.maxCoeff();
    Center center;
    center.terms_.push_back(
        {1, std::make_shared<Product>(Product{std::move(rows), std::move(cols), largestRow, largestCol})});
    return center;
}

Center operator*(double factor, Center x)
{
    for (Flow& entry : x.entries_)
        entry.mass *= factor;
    for (Center::Term& term : x.terms_)
        term.weight *= factor;
    return x;
}

Center operator+(const Center& x, const Center& y)
{
    Center sum;
    sum.entries_.reserve(x.entries_.size() + y.entries_.size());
    auto other = y.entries_.begin();
    for (Flow entry : x.entries_) {
        while (other != y.entries_.end() && precedes(*other, entry))
            sum.entries_.push_back(*other++);
        if (other != y.entries_.end() && !precedes(entry, *other))
            entry.mass += other++->mass;
        sum.entries_.push_back(entry);
    }
    sum.entries_.insert(sum.entries_.end(), other, y.entries_.end());
    std::erase_if(sum.entries_, [](const Flow& entry) { return std::abs(entry.mass) < faded; });

    sum.terms_ = x.terms_;
    for (const Center::Term& term : y.terms_) {
        if (const auto same = std::ranges::find(sum.terms_, term.product, &Center::Term::product);
            same != sum.terms_.end())
            same->weight += term.weight;
        else
            sum.terms_.push_back(term);
    }
    std::erase_if(sum.terms_, [](const Center::Term& term) {
        return std::abs(term.weight) * term.product->largestRow * term.product->largestCol < faded;
    });
    return sum;
}

double Center::squaredNorm() const
{
    double sum = 0;
    for (const auto& [i, j, mass] : entries_)
        sum += mass * (mass + 2 * productsAt(i, j));
    for (const auto& [weight, product] : terms_) {
        for (const Term& other : terms_)
            sum += weight * other.weight * (product->rows * other.product->rows).sum() *
                   (product->cols * other.product->cols).sum();
    }
    return std::max(sum, 0.0);
}

std::span<const Flow> Center::entriesOf(Index i) const
{
    return std::ranges::equal_range(entries_, i, {}, &Flow::source);
}

double Center::productsAt(Index i, Index j) const
{
    double sum = 0;
    for (const auto& [weight, product] : terms_)
        sum += weight * product->rows[i] * product->cols[j];
    return sum;
}

std::pair<double, double> Center::productsRange(Index i) const
{
    std::pair<double, double> range;
    for (const auto& [weight, product] : terms_)
        (weight < 0 ? range.first : range.second) += weight * product->rows[i] * product->largestCol;
    return range;
}

} // namespace otlab
