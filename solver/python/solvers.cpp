#include "bindings.h"
#include "errand.h"
#include "otlab/barycenter.h"
#include "otlab/distances.h"
#include "otlab/internal/one_certificate.h"

namespace otlab::python {

using namespace py::literals;

namespace {

template <class T>
py::bytearray bytesOf(const std::vector<T>& items)
{
    return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

py::tuple tupleOf(const Record& record)
{
    return py::make_tuple(record.iteration, record.innerIterations, record.seconds, record.objective,
                          record.lowerBound, record.gap, record.marginalError, record.kkt);
}

py::dict fieldsOf(const Summary& summary)
{
    py::list history;
    for (const Record& record : summary.history)
        history.append(tupleOf(record));
    return py::dict("status"_a = name(summary.status), "succeeded"_a = succeeded(summary.status),
                    "reason"_a = summary.reason, "method"_a = summary.method,
                    "parameters"_a = summary.parameters, "scale"_a = summary.scale,
                    "last"_a = tupleOf(summary.last), "history"_a = history);
}

/// Hands each new record to `callback`, which returns whether to go on.
template <class Iterate>
ObserverOf<Iterate> observerFor(const py::object& callback, Errand& errand)
{
    if (callback.is_none())
        return {};
    return [&callback, &errand, told = std::size_t{0}](const ProgressOf<Iterate>& progress) mutable {
        for (; told < progress.history().size(); ++told) {
            errand.onCaller([&] {
                if (!callback(tupleOf(progress.history()[told])).template cast<bool>())
                    errand.requestStop();
            });
        }
    };
}

/// It ends before anyone could press Ctrl+C, and starting a thread would be a good part of its time.
bool isBrief(const Problem& problem, const Options& options)
{
    return options.method == "exact" && problem.kind == Kind::Plain &&
           problem.source.size() * problem.target.size() * problem.source.dimension <= 250'000;
}

template <class Work>
Result solveBy(const Work& work, Problem& problem, Measure& source, Measure& target, const Options& options,
               const py::object& callback)
{
    problem.source = std::move(source);
    problem.target = std::move(target);
    if (callback.is_none() && isBrief(problem, options)) {
        const Unlocked interpreter;
        return work(Observer(), std::stop_token());
    }
    Result result;
    Errand errand;
    const Observer observer = observerFor<Plan>(callback, errand);
    errand.run([&] { result = work(observer, errand.stop()); });
    return result;
}

py::tuple solveExactly(Problem problem, Measure source, Measure target)
{
    const Options options{.method = "exact", .stop = {.maxIterations = std::numeric_limits<Index>::max()}};
    const auto work = [&](const Observer& /*none*/, const std::stop_token& stop) {
        return solveWithOneCertificate(problem, options, stop);
    };
    const Result result = solveBy(work, problem, source, target, options, py::none());
    return py::make_tuple(succeeded(result.status) ? std::nullopt : std::optional(result.reason),
                          result.last.objective, result.plan, bytesOf(result.sourcePotentials),
                          bytesOf(result.targetPotentials));
}

py::dict solveOne(Problem problem, Measure source, Measure target, const Options& options,
                  const py::object& callback)
{
    const auto work = [&](const Observer& observer, const std::stop_token& stop) {
        if (observer || !isBrief(problem, options))
            return solve(problem, options, observer, stop);
        // Certificates on the way would be a third of its time. A KKT rule keeps the last one's residual.
        Options once = options;
        once.stop.kkt = options.stop.kkt.value_or(1);
        return solveWithOneCertificate(problem, once, stop);
    };
    const Result result = solveBy(work, problem, source, target, options, callback);
    const auto distance = distanceOf(problem, result.last);
    return py::dict(**fieldsOf(result), "problem"_a = name(problem.kind), "plan"_a = result.plan,
                    "f"_a = bytesOf(result.sourcePotentials), "g"_a = bytesOf(result.targetPotentials),
                    "distance"_a = distance ? std::optional(distance->value) : std::nullopt,
                    "transport_cost"_a = result.transportCost, "moved"_a = result.moved);
}

/// Returns the pairs that failed or did not converge.
py::list solvePairs(Problem formulation, std::vector<Measure> rows, std::vector<Measure> cols,
                    const Options& options, const py::buffer& out)
{
    const Index width = std::ssize(cols.empty() ? rows : cols);
    const DistancesProblem problem{std::move(rows), std::move(cols), std::move(formulation)};
    const bool symmetric = problem.isSymmetric();
    const auto values = itemsOf<double>(out);
    std::vector<PairResult> unfinished;
    Errand errand;
    const auto report = [&](const PairResult& pair) {
        values[pair.row * width + pair.col] = pair.value;
        if (symmetric)
            values[pair.col * width + pair.row] = pair.value;
        if (!succeeded(pair.status))
            unfinished.push_back(pair);
        if (!pair.error.empty())
            errand.requestStop();
    };
    errand.run([&] { distances(problem, options, report, errand.stop()); });
    py::list list;
    for (const PairResult& pair : unfinished)
        list.append(py::make_tuple(pair.row, pair.col, pair.gap, pair.error));
    return list;
}

py::dict solveBarycenter(const Problem& formulation, std::vector<Measure> measures,
                         std::vector<double> weights, Options options, const py::object& callback)
{
    const BarycenterProblem problem{std::move(measures), std::move(weights), formulation.metric,
                                    formulation.absolute, formulation.parameters};
    if (options.method.empty() && options.parameters.empty() && hasExactBarycenter(problem))
        options.method = "exact";
    BarycenterResult result;
    Errand errand;
    const auto observer = observerFor<std::vector<double>>(callback, errand);
    errand.run([&] { result = barycenter(problem, options, observer, errand.stop()); });
    return py::dict(**fieldsOf(result), "masses"_a = bytesOf(result.barycenter.weights));
}

void fillDense(const Plan& plan, const py::buffer& out)
{
    const auto masses = itemsOf<double>(out);
    const Index cols = plan.cols();
    const Unlocked interpreter;
    plan.forEach([&](const Plan::Entry& entry) { masses[entry.source * cols + entry.target] = entry.mass; });
}

py::bytearray entriesOf(const Plan& plan)
{
    std::vector<Plan::Entry> entries;
    {
        const Unlocked interpreter;
        plan.forEach([&](const Plan::Entry& entry) { entries.push_back(entry); });
    }
    return bytesOf(entries);
}

} // namespace

void bindSolvers(py::module_& module)
{
    py::class_<Plan>(module, "Plan")
        .def("nonzeros", &Plan::nonzeros, py::call_guard<Unlocked>())
        .def("fill", fillDense)
        .def("entries", entriesOf);
    module.def("solve", solveOne);
    module.def("solve_exactly", solveExactly);
    module.def("distances", solvePairs);
    module.def("barycenter", solveBarycenter);
}

} // namespace otlab::python
