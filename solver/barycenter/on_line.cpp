#include "barycenter/on_line.h"

#include "costs/slack_search.h"
#include "exact/basis.h"

namespace otlab {

namespace {

/// Where one measure stands in the walk along all of them.
struct Cursor {
    Units left;
    Index at = 0;
    Vector g;
    std::vector<Flow> flows;
};

double priceAt(Index position, const BarycenterParts& parts, const std::vector<Cursor>& cursors)
{
    double price = 0;
    for (std::size_t k = 0; k < parts.size(); ++k)
        price += parts[k].weight * parts[k].instance.cost->at(position, cursors[k].at);
    return price;
}

/// The price is convex, and its minimum only moves forward.
Index cheapestFrom(Index position, const BarycenterParts& parts, const std::vector<Cursor>& cursors)
{
    const Cost& cost = *parts.front().instance.cost;
    const Table& points = cost.sources().points;
    for (Index next = position + 1; next < cost.rows(); ++next) {
        if (priceAt(next, parts, cursors) < priceAt(position, parts, cursors))
            position = next;
        else if (points(next, 0) != points(position, 0))
            break;
    }
    return position;
}

} // namespace

BarycenterPlans solveOnLine(BarycenterParts& parts)
{
    std::vector<Cursor> cursors;
    for (const BarycenterPart& part : parts)
        cursors.push_back({.left = toUnits(part.instance.b), .g = Vector::Zero(part.instance.cols())});
    BarycenterPlans result{.masses = Vector::Zero(parts.front().instance.rows())};

    Index position = cheapestFrom(0, parts, cursors);
    for (auto remaining = static_cast<std::int64_t>(unitsPerMass); remaining > 0;) {
        const auto least = std::ranges::min_element(
            cursors, {}, [](const Cursor& cursor) { return cursor.left[cursor.at]; });
        const std::int64_t units = least->left[least->at];
        const double price = priceAt(position, parts, cursors);
        for (Cursor& cursor : cursors) {
            cursor.left[cursor.at] -= units;
            Flow* last = cursor.flows.empty() ? nullptr : &cursor.flows.back();
            if (!last || last->source != position || last->target != cursor.at)
                last = &cursor.flows.emplace_back(Flow{position, cursor.at, 0});
            last->mass += double(units) / unitsPerMass;
        }
        result.masses[position] += double(units) / unitsPerMass;
        remaining -= units;
        if (remaining == 0)
            break;
        // One measure steps at a time, and its potential takes up the change in price.
        ++least->at;
        position = cheapestFrom(position, parts, cursors);
        const double weight = parts[least - cursors.begin()].weight;
        least->g[least->at] =
            least->g[least->at - 1] + (weight > 0 ? (priceAt(position, parts, cursors) - price) / weight : 0);
    }
    for (std::size_t k = 0; k < parts.size(); ++k) {
        parts[k].f = cTransform(*parts[k].instance.cost, cursors[k].g);
        result.plans.push_back(
            std::make_shared<SparseCoupling>(std::move(cursors[k].flows), parts[k].instance.cost));
    }
    return result;
}

} // namespace otlab
