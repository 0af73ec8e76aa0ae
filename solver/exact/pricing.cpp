#include "exact/pricing.h"

#include "costs/slack_search.h"

#include <algorithm>

namespace otlab {

namespace {

/// Only ties put so many in a window, and any of those will do.
constexpr Index enoughTiles = 64;

struct Slack {
    double value;
    std::int32_t column;
};

/// Searches rows within a window above their least slack, and adapts the window so that it holds
/// just enough pairs. Neighboring rows need much the same one.
class RowPricer {
public:
    RowPricer(const Cost& cost, const SlackSearch& search, Index count)
        : cost_(cost), search_(search), count_(count), row_(cost.cols()), found_(kernels::padded(cost.cols()))
    {
    }

    void price(Index i, double ceiling, std::vector<Arc>& arcs)
    {
        const double least = search_.row(
            i,
            {.limit = ceiling, .window = window_, .tieScale = search_.tieScale(), .enoughTiles = enoughTiles},
            row_);
        const double limit = std::min({least + window_, ceiling, 1e308});
        Index size = 0;
        row_.forEach([&](Index j, double slack) {
            found_[size] = {slack, static_cast<std::int32_t>(j)};
            size += slack <= limit ? 1 : 0;
        });
        if (size > count_) {
            const auto last = found_.begin() + count_;
            std::ranges::nth_element(found_.begin(), last, found_.begin() + size, {}, &Slack::value);
            const double needed = std::max(last->value - least, 1e-15 * search_.tieScale() + 1e-300);
            window_ = std::min(4 * needed, 0.5 * window_ + 0.7 * needed);
            size = count_;
        } else if (limit < ceiling) {
            window_ *= 1.3;
        }
        for (Index k = 0; k < size; ++k)
            arcs.push_back({static_cast<std::int32_t>(i), found_[k].column, cost_.at(i, found_[k].column)});
    }

private:
    const Cost& cost_;
    const SlackSearch& search_;
    Index count_;
    double window_ = HUGE_VAL;
    kernels::TileRow row_;
    std::vector<Slack> found_;
};

} // namespace

std::vector<Arc> cheapestInRows(const Cost& cost, const Vector& f, const Vector& g, Index count, double below)
{
    const SlackSearch search(cost, g);
    auto parts = kernels::mapParts(cost.rows(), cost.searchWork(), [&](kernels::Part part) {
        RowPricer pricer(cost, search, count);
        std::vector<Arc> arcs;
        for (Index i = part.begin; i < part.end; ++i)
            pricer.price(i, f[i] + below, arcs);
        return arcs;
    });
    return kernels::joined(std::move(parts));
}

std::vector<Arc> cheapestArcs(const Cost& cost, const Vector& f, const Vector& g, Index count, double below)
{
    // Without boxes a search reads every pair, so it is better to take more from the rows than to search
    // twice.
    if (cost.withoutSpares().boxes().empty() && 2 * cost.rows() > cost.cols())
        return cheapestInRows(cost, f, g, count * 3 / 2, below);
    std::vector<Arc> arcs = cheapestInRows(cost, f, g, count, below);
    // The rows alone show every violation. When those are few, the columns would add little.
    if (std::ssize(arcs) <= cost.rows() / 8)
        return arcs;
    const std::vector<Arc> inColumns = cheapestInRows(cost.transposed(), g, f, count, below);
    arcs.reserve(arcs.size() + inColumns.size());
    for (const Arc& arc : inColumns)
        arcs.push_back({arc.target, arc.source, arc.cost});
    return arcs;
}

} // namespace otlab
