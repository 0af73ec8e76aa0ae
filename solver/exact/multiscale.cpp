#include "exact/multiscale.h"

#include "costs/slack_search.h"
#include "exact/warm_start.h"

namespace otlab {

namespace {

constexpr Index fewestPoints = 8;
/// Up to this size, setting up the levels takes longer than they save.
constexpr Index mostForOneLevel = 100;
/// Less than this through the hub is the rounding of the masses, not a lack of pairs.
constexpr double negligibleMass = 1e-14;

Index pointsOf(const Level& level)
{
    return std::max(level.cost->rows(), level.cost->cols());
}

} // namespace

// Above twice the scale the hub is never worth using. A matrix starts far below its huge entries,
// and the price rises only if they are needed, so that they do not swamp the potentials' digits.
Multiscale::Multiscale(const Instance& instance, const Vector& a, const Vector& b, const WarmStart* start)
    : a_(a), b_(b),
      hubPrice_(std::min(3 * instance.scale,
                         instance.cost->withoutSpares().hasPoints() ? HUGE_VAL : 1e7 * instance.smallCost)),
      highestPrice_(std::min(1e300, 2 * instance.scale * double(a.size() + b.size())))
{
    levels_.push_back({instance.cost, toUnits(a), toUnits(b)});
    auto first = start ? firstBasisFrom(*start, levels_.front(), hubPrice_) : std::nullopt;
    const bool coarsens = !first && pointsOf(levels_.front()) > mostForOneLevel &&
                          isWorthCoarsening(*instance.cost, hubPrice_ / 2);
    while (coarsens && pointsOf(levels_.back()) > fewestPoints) {
        kernels::checkDeadline();
        levels_.push_back(coarsened(levels_.back()));
    }

    const Level& level = levels_.back();
    if (!first) {
        const Vector f = cTransform(*level.cost, Vector::Zero(level.cost->cols()));
        first = {.f = f, .g = cTransformOfColumns(*level.cost, f)};
    }
    mostWork_ = first->mostWork;
    simplex_ = std::make_unique<Simplex>(level.cost, level.supply, level.demand, first->flows, hubPrice_,
                                         first->f, first->g);
}

void Multiscale::advance(Meter& meter)
{
    constexpr std::size_t levelsShown = 3;
    round(meter);
    while (levels_.size() > levelsShown && meter.mayContinue())
        round(meter);
}

void Multiscale::round(Meter& meter)
{
    const auto violated = simplex_->round(meter, mostWork_);
    if (!violated)
        return;
    if (levels_.size() > 1) {
        // A coarse level is only a guess at the next, and need not be solved to the last pivot. Its
        // merged points may be further apart than any real ones, so even its optimum may use the hub.
        if (*violated <= (simplex_->basis().unitsThroughHub() == 0 ? pointsOf(levels_.back()) / 2 : 0))
            descend();
    } else if (*violated == 0) {
        finished_ = strandedMass() == 0 || hubPrice_ >= highestPrice_;
        if (!finished_) {
            hubPrice_ *= 1000;
            simplex_->setHubPrice(hubPrice_);
        }
    }
}

void Multiscale::descend()
{
    const Level& fine = levels_[levels_.size() - 2];
    const auto [f, g] = potentialsOn(fine);
    const auto start = refined(simplex_->basis().flows(), levels_.back(), fine);
    simplex_ = std::make_unique<Simplex>(fine.cost, fine.supply, fine.demand, start, hubPrice_, f, g);
    levels_.pop_back();
}

std::pair<Vector, Vector> Multiscale::potentialsOn(const Level& finer) const
{
    if (&finer == &levels_.back())
        return {simplex_->f(), simplex_->g()};
    return refined(simplex_->f(), simplex_->g(), levels_.back(), finer);
}

double Multiscale::strandedMass() const
{
    const double mass = double(simplex_->basis().unitsThroughHub()) / unitsPerMass;
    return mass > negligibleMass ? mass : 0;
}

void Multiscale::requireFeasible() const
{
    if (finished_ && strandedMass() > 0)
        throw InputError("the problem is infeasible: the forbidden pairs leave " +
                         toText(std::ceil(strandedMass() * 1e6) / 1e4) + "% of the mass with nowhere to go");
}

Iterate Multiscale::iterate() const
{
    auto [f, g] = potentials();
    return {plan(), std::move(f), std::move(g), strandedMass() == 0};
}

CouplingPtr Multiscale::plan() const
{
    return std::make_shared<SparseCoupling>(withoutCrumbs(flows(), a_, b_), levels_.front().cost);
}

std::vector<Flow> Multiscale::flows() const
{
    auto units = simplex_->basis().flows();
    for (std::size_t level = levels_.size() - 1; level > 0; --level)
        units = refined(std::move(units), levels_[level], levels_[level - 1]);
    std::vector<Flow> flows;
    flows.reserve(units.size());
    for (const UnitFlow& flow : units)
        flows.push_back({flow.source, flow.target, double(flow.units) / unitsPerMass});
    return flows;
}

} // namespace otlab
