#include "workspace/workspace.h"

#include "workspace/together.h"

#include <set>

namespace otlab {

namespace {

bool same(const InputPtr& x, const InputPtr& y)
{
    return x == y ||
           (x && y && x->title() == y->title() && x->measure.weights == y->measure.weights &&
            x->measure.positions == y->measure.positions && x->measure.labels == y->measure.labels &&
            x->measure.axes == y->measure.axes && x->ordered == y->ordered);
}

/// Hands out one copy of each input and of each problem.
class Pool {
public:
    Setup shared(Setup setup)
    {
        for (InputPtr* input : {&setup.source, &setup.target}) {
            const auto found =
                std::ranges::find_if(inputs_, [&](const InputPtr& known) { return same(known, *input); });
            *input = found != inputs_.end() ? *found : inputs_.emplace_back(*input);
        }
        return setup;
    }

    CasePtr shared(const CasePtr& problem)
    {
        const Setup setup = shared(problem->setup);
        const auto found = std::ranges::find_if(cases_, [&](const CasePtr& known) {
            return known->setup == setup && known->pairing == problem->pairing;
        });
        return found != cases_.end() ? *found
                                     : cases_.emplace_back(std::make_shared<Case>(setup, problem->pairing));
    }

private:
    std::vector<InputPtr> inputs_;
    std::vector<CasePtr> cases_;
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

BarycenterProblem BarycenterState::problem() const
{
    BarycenterProblem result{.metric = terms.metric, .absolute = terms.absolute, .parameters = terms.parameters};
    std::vector<InputPtr> present;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (inputs[k]) {
            present.push_back(inputs[k]);
            result.weights.push_back(weights[k]);
        }
    }
    result.measures = onSharedPositions(present);
    return result;
}

Measure BarycenterState::measureOf(std::vector<double> masses) const
{
    Measure measure = problem().measures.front();
    measure.weights = std::move(masses);
    measure.name = "barycenter";
    return measure;
}

Workspace merged(const std::vector<Workspace>& workspaces)
{
    if (workspaces.size() == 1)
        return workspaces.front();
    Workspace all{.page = workspaces.front().page, .study = workspaces.front().study};
    Pool pool;
    std::vector<RunPtr> runs;
    for (const Workspace& each : workspaces) {
        all.transport = all.transport ? all.transport : each.transport;
        all.color = all.color ? all.color : each.color;
        all.barycenter = all.barycenter ? all.barycenter : each.barycenter;
        all.generator = all.generator ? all.generator : each.generator;
        for (const StudyState& study : each.studies) {
            if (std::ranges::count(all.studies, study.id, &StudyState::id) == 0)
                all.studies.push_back(study);
        }
        for (const RunPtr& run : each.transport.value_or(TransportState()).runs)
            runs.emplace_back(run)->problem = pool.shared(run->problem);
    }
    if (all.transport) {
        orderAndColor(runs);
        all.transport->setup = pool.shared(all.transport->setup);
        all.transport->runs = std::move(runs);
    }
    return all;
}

} // namespace otlab
