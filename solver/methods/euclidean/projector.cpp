#include "methods/euclidean/projector.h"

#include "methods/euclidean/newton_system.h"

#include <algorithm>

namespace otlab {

namespace {

/// An entry max(value + t change, 0) that is zero at one end of a step.
struct Kink {
    double value;
    double change;
};

/// The t in [0, 1] that minimizes a convex function whose derivative is
/// slope + t curvature + sum change (max(value + t change, 0) - max(value, 0)).
double bestStep(double slope, double curvature, const std::vector<Kink>& kinks)
{
    const auto derivativeAt = [&](double t) {
        double sum = slope + t * curvature;
        for (const auto& [value, change] : kinks)
            sum += change * (std::max(value + t * change, 0.0) - std::max(value, 0.0));
        return sum;
    };
    if (derivativeAt(1) <= -0.01 * slope)
        return 1;
    double low = 0;
    double high = 1;
    while (high - low > 0.01 * high && high > 1e-30)
        (derivativeAt((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
    return high; // just past the minimum, so that an entry at its kink joins the support
}

} // namespace

Projector::Projector(const Instance& instance)
    : instance_(instance), f_(Vector::Zero(instance.rows())), g_(Vector::Zero(instance.cols()))
{
}

void Projector::setPotentials(Vector f, Vector g)
{
    f_ = std::move(f);
    g_ = std::move(g);
}

void Projector::begin(double weight, Center center)
{
    center_ = std::move(center);
    weight_ = weight;
    lift();
    support_ = positiveAt(f_, g_);
    findGradient();
}

/// Calls visit(j, C_ij - weight S_ij - g_j), by ascending j, for the center's own entries and for those that
/// a search of C - g has found up to a limit.
template <class Visit>
void Projector::forSlacks(Index i, const Vector& g, const kernels::TileRow& found, double limit,
                          const Visit& visit) const
{
    std::span<const Flow> own = center_.entriesOf(i);
    const auto visitOwnUpTo = [&](Index last) {
        bool hasLast = false;
        for (; !own.empty() && own.front().target <= last; own = own.subspan(1)) {
            const Index j = own.front().target;
            visit(j,
                  instance_.cost->at(i, j) - weight_ * (own.front().mass + center_.productsAt(i, j)) - g[j]);
            hasLast = j == last;
        }
        return hasLast;
    };
    found.forEach([&](Index j, double slack) {
        if (slack <= limit && slack < HUGE_VAL && !visitOwnUpTo(j))
            visit(j, slack - weight_ * center_.productsAt(i, j));
    });
    visitOwnUpTo(g.size());
}

/// A row with no entry tells Newton's method nothing about how far off it is, so f rises to where it has one.
void Projector::lift()
{
    const SlackSearch search(*instance_.cost, g_);
    forRows(*instance_.cost, [&](Index i, kernels::TileRow& row) {
        const auto [low, high] = center_.productsRange(i);
        double lowestEntry = 0;
        for (const Flow& entry : center_.entriesOf(i))
            lowestEntry = std::min(lowestEntry, entry.mass);
        const double window = weight_ * (high - low - lowestEntry);
        const double limit = search.row(i, {.window = window}, row) + window;
        double least = HUGE_VAL;
        forSlacks(i, g_, row, limit, [&](Index /*j*/, double slack) { least = std::min(least, slack); });
        f_[i] = std::max(f_[i], least);
    });
}

std::vector<Flow> Projector::positiveAt(const Vector& f, const Vector& g) const
{
    const Cost& cost = *instance_.cost;
    const SlackSearch search(cost, g);
    auto parts = kernels::mapParts(cost.rows(), cost.searchWork(), [&](kernels::Part part) {
        std::vector<Flow> flows;
        kernels::TileRow row(cost.cols());
        for (Index i = part.begin; i < part.end; ++i) {
            const double limit = f[i] + weight_ * center_.productsRange(i).second;
            search.row(i, {.limit = limit}, row);
            forSlacks(i, g, row, limit, [&](Index j, double slack) {
                if (slack < f[i])
                    flows.push_back({i, j, (f[i] - slack) / weight_});
            });
        }
        return flows;
    });
    return kernels::joined(std::move(parts));
}

void Projector::findGradient()
{
    const Index rows = instance_.rows();
    gradient_.resize(rows + instance_.cols());
    gradient_ << -instance_.a, -instance_.b;
    for (const auto& [i, j, mass] : support_) {
        gradient_[i] += mass;
        gradient_[rows + j] += mass;
    }
}

bool Projector::step(Meter& meter)
{
    const Index rows = instance_.rows();
    const double error = residual();
    const double shift = std::max(damping_ * std::min(error, 1e-2), 1e-12);
    const Vector d =
        solveNewtonSystem(support_, rows, shift, -gradient_, std::clamp(std::sqrt(error), 1e-4, 1e-2), meter);
    const double slope = (d * gradient_).sum();
    meter.countInner();
    if (!(slope < 0))
        return false;

    // An entry is linear along the step, so the supports at its two ends cover all in between.
    const auto changeOf = [&](const Flow& flow) { return d[flow.source] + d[rows + flow.target]; };
    std::vector<Flow> arriving = positiveAt(f_ + weight_ * d.head(rows), g_ + weight_ * d.tail(g_.size()));
    for (Flow& flow : arriving)
        flow.mass = std::min(flow.mass - changeOf(flow), 0.0);
    std::vector<Flow> both;
    both.reserve(std::max(support_.size(), arriving.size()));
    std::ranges::set_union(support_, arriving, std::back_inserter(both), precedes);
    meter.charge(instance_.cost->searchWork() + 60.0 * double(both.size()));

    double curvature = 0;
    std::vector<Kink> kinks;
    for (const Flow& flow : both) {
        const double change = changeOf(flow);
        if (flow.mass > 0 && flow.mass + change > 0)
            curvature += change * change;
        else
            kinks.push_back({flow.mass, change});
    }
    const double t = bestStep(slope, curvature, kinks);
    damping_ = std::clamp(damping_ * (t == 1 ? 0.25 : t < 0.3 ? 3 : 1), 1e-6, 1e6);

    // Entries are updated, not recomputed: f + g - D cancels digits that the marginals need.
    for (Flow& flow : both)
        flow.mass += t * changeOf(flow);
    std::erase_if(both, [](const Flow& flow) { return flow.mass <= 0; });
    support_ = std::move(both);
    f_ += t * weight_ * d.head(rows);
    g_ += t * weight_ * d.tail(g_.size());
    findGradient();
    return true;
}

} // namespace otlab
