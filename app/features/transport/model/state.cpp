#include "features/transport/model/state.h"

#include "core/storage/json.h"
#include "core/storage/runs.h"

#include <set>

namespace otlab {

using namespace storage;

namespace {

bool same(const InputPtr& x, const InputPtr& y)
{
    return x == y ||
           (x && y && x->title() == y->title() && x->measure.weights == y->measure.weights &&
            x->measure.positions == y->measure.positions && x->measure.labels == y->measure.labels &&
            x->measure.axes == y->measure.axes && x->ordered == y->ordered);
}

/// Hands out one copy of each input, matrix and problem.
class Pool {
public:
    Setup shared(Setup setup)
    {
        for (InputPtr* input : {&setup.source, &setup.target}) {
            const auto found =
                std::ranges::find_if(inputs_, [&](const InputPtr& known) { return same(known, *input); });
            *input = found != inputs_.end() ? *found : inputs_.emplace_back(*input);
        }
        if (auto& costs = setup.formulation.costs) {
            const auto found = std::ranges::find_if(costs_, [&](const auto& known) {
                return known->name == costs->name && sameCosts(known.get(), costs.get());
            });
            costs = found != costs_.end() ? *found : costs_.emplace_back(costs);
        }
        return setup;
    }

    ReadyProblemPtr shared(const ReadyProblemPtr& problem)
    {
        const Setup setup = shared(problem->setup);
        const auto found = std::ranges::find_if(problems_, [&](const ReadyProblemPtr& known) {
            return known->setup == setup && known->pairing == problem->pairing;
        });
        return found != problems_.end()
                   ? *found
                   : problems_.emplace_back(std::make_shared<ReadyProblem>(setup, problem->pairing));
    }

private:
    std::vector<InputPtr> inputs_;
    std::vector<std::shared_ptr<const CostMatrix>> costs_;
    std::vector<ReadyProblemPtr> problems_;
};

/// The shards of one sweep have numbers of their own, which give the sweep's order back.
void orderAndColor(std::vector<RunPtr>& runs)
{
    std::set<int> numbers;
    const bool distinct =
        std::ranges::all_of(runs, [&](const RunPtr& run) { return numbers.insert(run->number).second; });
    if (distinct)
        std::ranges::sort(runs, {}, &Run::number);
    for (int k = 0; k < std::ssize(runs); ++k) {
        runs[k]->color = k;
        runs[k]->number = distinct ? runs[k]->number : k + 1;
    }
}

} // namespace

void TransportState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    manifest["transport"] = QJsonObject{{"problem", problems.setup(setup)},
                                        {"options", json::of(options)},
                                        {"view", json::of(view)},
                                        {"runs", storeRuns(runs, problems)}};
}

std::optional<TransportState> TransportState::restore(const QJsonObject& manifest,
                                                      const ProblemReader& problems)
{
    const QJsonValue stored = manifest["transport"];
    if (!stored.isObject())
        return std::nullopt;
    TransportState state{problems.setup(stored["problem"].toObject()),
                         json::options(stored["options"].toObject()), json::view(stored["view"].toObject()),
                         restoreRuns(stored["runs"], problems)};
    static_cast<void>(method(state.options.method).completed(state.options.parameters));
    for (const RunPtr& run : state.runs)
        require(!run->result || !run->plan.empty(), "a run's plan");
    return state;
}

TransportState TransportState::merged(const std::vector<TransportState>& states)
{
    Pool pool;
    TransportState all = states.front();
    all.runs.clear();
    for (const TransportState& each : states) {
        for (const RunPtr& run : each.runs)
            all.runs.emplace_back(run)->problem = pool.shared(run->problem);
    }
    orderAndColor(all.runs);
    all.setup = pool.shared(all.setup);
    return all;
}

} // namespace otlab
