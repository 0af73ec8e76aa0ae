#include "driver/prepared.h"

#include "plan/plan_data.h"

namespace otlab {

namespace {

bool haveOneGeometry(const Problem& x, const Problem& y)
{
    const auto same = [](const Measure& p, const Measure& q) {
        return std::tie(p.layout, p.dimension, p.gridCols, p.weights, p.positions, p.axes) ==
               std::tie(q.layout, q.dimension, q.gridCols, q.weights, q.positions, q.axes);
    };
    const auto sameValue = [&](const ParameterInfo& info) {
        const auto first = x.parameters.find(info.name);
        const auto second = y.parameters.find(info.name);
        return first == x.parameters.end() ? second == y.parameters.end()
                                           : second != y.parameters.end() && *first == *second;
    };
    return x.costs == y.costs && x.metric == y.metric &&
           std::ranges::all_of(describe(x.metric).parameters, sameValue) && same(x.source, y.source) &&
           same(x.target, y.target);
}

} // namespace

std::optional<WarmStart> warmStartFrom(const Result& earlier, const Instance& instance)
{
    const Numbering& sources = *instance.sources;
    const Numbering& targets = *instance.targets;
    if (earlier.plan.rows() != std::ssize(sources.slot) || earlier.plan.cols() != std::ssize(targets.slot) ||
        earlier.sourcePotentials.size() != sources.slot.size() ||
        earlier.targetPotentials.size() != targets.slot.size() ||
        instance.cols() != std::ssize(targets.original) || instance.rows() != std::ssize(sources.original))
        return std::nullopt;
    // Potentials of another size than the costs would be no help, and would make every search slow.
    if (!(earlier.scale < 4 * instance.scale && instance.scale < 4 * earlier.scale))
        return std::nullopt;
    WarmStart start{
        Eigen::Map<const Vector>(earlier.sourcePotentials.data(), earlier.plan.rows())(sources.original),
        Eigen::Map<const Vector>(earlier.targetPotentials.data(), earlier.plan.cols())(targets.original)};
    if (dynamic_cast<const SparseCoupling*>(earlier.plan.data()->coupling.get())) {
        earlier.plan.forEach([&](const Plan::Entry& entry) {
            if (sources.slot[entry.source] >= 0 && targets.slot[entry.target] >= 0)
                start.flows.push_back({sources.slot[entry.source], targets.slot[entry.target], entry.mass});
        });
    }
    return start.f.allFinite() && start.g.allFinite() ? std::optional(start) : std::nullopt;
}

PreparedProblem::PreparedProblem(Problem problem, const PreparedProblem* like)
    : data_(std::make_shared<Data>())
{
    data_->shared = like && haveOneGeometry(problem, *like->problem()) ? like->data_->shared
                                                                       : std::make_shared<Data::Shared>();
    data_->problem = std::make_shared<const Problem>(std::move(problem));
}

const std::shared_ptr<const Problem>& PreparedProblem::problem() const
{
    return data_->problem;
}

std::shared_ptr<const Instance> PreparedProblem::Data::instance()
{
    // The work is done outside the lock, so that no run waits for another where it could not be stopped.
    std::unique_lock lock(shared->mutex);
    if (posed)
        return posed;
    std::optional<Geometry> geometry = shared->geometry;
    lock.unlock();
    if (!geometry)
        geometry.emplace(*problem);
    auto made = std::make_shared<const Instance>(*problem, *geometry);
    lock.lock();
    if (!geometry->hurried) {
        shared->geometry = std::move(geometry);
        posed = made;
    }
    return made;
}

} // namespace otlab
